/** @import { Rate } from "./message-types.js" */
/** @import { BedRow } from "./station-types.js" */
import { AlarmStrip } from "./alarm-strip.js";
import { priorityOf, rankOf } from "./alarms.js";
import { arrange, copyOf, find, say, show, write, writeRate } from "./dom.js";
import { Trend } from "./trend.js";
import { duration, presenceWords, STALE_MS, statusWords } from "./words.js";

/** A bed that nobody is watching comes after the alarms that sound, and before those that were acknowledged. */
const UNWATCHED_RANK = 2;
const CALM_RANK = 5;
const TREND_REDRAW_MS = 60000;

/** One bed. */
export class Tile {
  element = copyOf("#tile");
  rank = CALM_RANK;

  /** Its sensor is offline, or its readings have stopped. */
  unwatched = false;
  visible = true;

  #fault = find(".fault", this.element);
  #vitals = [this.#vital("pulse", new Trend(1, [50, 120])), this.#vital("breathing", new Trend(4, [10, 30]))];
  #placedRank = CALM_RANK;
  #readAt = 0;
  #shown = "";

  /** @type {Map<string, AlarmStrip>} */
  #strips = new Map();

  /** @type {{rows: (number | null)[][], at: number, drawnAt: number}} */
  #trend = { rows: [], at: 0, drawnAt: -Infinity };

  /** @param {BedRow} row */
  constructor(row) {
    this.row = row;
    write(find("h2", this.element), row.bed);
    write(find(".sensor", this.element), row.sensor);
  }

  /** @param {BedRow} row @param {number} madeAt */
  take(row, madeAt) {
    if (row.trend) {
      this.#trend = { rows: row.trend, at: madeAt, drawnAt: -Infinity };
    } else if (String(row.limits) !== String(this.row.limits)) {
      this.#trend.drawnAt = -Infinity;
    }
    this.row = row;
    this.#readAt = madeAt - row.age_ms;
    this.#shown = "";
    if (row.alarms.length > 0 || this.#strips.size > 0) {
      this.#showAlarms();
    }
  }

  /** @param {number} now @param {boolean} blind The station itself is cut off, so nothing can be said of any sensor. */
  render(now, blind) {
    const { row } = this;
    const age = now - this.#readAt;
    const stale = age > STALE_MS;
    this.visible = !(row.transient && stale && row.alarms.length === 0);
    this.unwatched = Boolean(row.offline || (stale && !row.transient && !blind));
    this.rank = Math.min(this.unwatched ? UNWATCHED_RANK : CALM_RANK, ...row.alarms.map(rankOf));
    const fault = row.offline ? "Sensor offline" : this.unwatched ? `No readings for ${duration(age)}` : "";
    const current = !stale && !row.offline;
    if (this.#shown !== `${current} ${fault}`) {
      this.#shown = `${current} ${fault}`;
      this.#showNumbers(current ? [row.pulse, row.breathing] : [], fault);
    }
    if (now - this.#trend.drawnAt > TREND_REDRAW_MS) {
      this.#trend.drawnAt = now;
      this.#vitals.forEach(({ trend }, i) => trend.draw(this.#trend.rows, (now - this.#trend.at) / 1000, row.limits?.slice(2 * i, 2 * i + 2) ?? []));
    }
  }

  /** Takes the tile off the page if its rank has changed. Put back by itself, it does not make every bed that it passes move too. */
  liftIfMoved() {
    if (this.rank !== this.#placedRank) {
      this.#placedRank = this.rank;
      this.element.remove();
    }
  }

  /** @param {string} name @param {Trend} trend */
  #vital(name, trend) {
    const section = find(`.${name}`, this.element);
    section.append(trend.element);
    return { name, section, trend, number: find(".number", section), why: find(".why", section) };
  }

  /** @param {(Rate | null)[]} rates @param {string} fault */
  #showNumbers(rates, fault) {
    this.#vitals.forEach(({ number, why }, i) => {
      const rate = rates[i];
      writeRate(number, rate?.bpm);
      say(why, rate ? statusWords(rate.status, this.row.presence) : "");
    });
    say(this.#fault, fault);
    say(find(".presence", this.element), rates.length > 0 ? presenceWords(this.row) : "");
    show(find(".tag", this.element), Boolean(this.row.simulated));
    this.element.classList.toggle("silent", fault !== "");
  }

  #showAlarms() {
    const { row } = this;
    const alarms = [...row.alarms].sort((a, b) => rankOf(a) - rankOf(b));
    this.#strips = new Map(alarms.map((alarm) => {
      const key = JSON.stringify([alarm, row.commands_off]);
      return [key, this.#strips.get(key) ?? new AlarmStrip(row, alarm)];
    }));
    arrange(find(".alarms", this.element), [...this.#strips.values()].map((strip) => strip.element));
    for (const priority of ["high", "medium"]) {
      const these = alarms.filter((alarm) => priorityOf(alarm) === priority);
      this.element.classList.toggle(priority, these.length > 0);
      this.#vitals.forEach(({ name, section }) => section.classList.toggle(priority, these.some((alarm) => alarm.alarm.startsWith(name))));
    }
  }
}
