/** @import { Rate } from "./message-types.js" */
/** @import { BedRow, Setup } from "./station-types.js" */
import { isActive, priorityOf, rankOf, sounds, titleOf } from "./alarms.js";
import { copyOf, find, say, show, write, writeRate } from "./dom.js";
import { limitWords, nearestLimits } from "./limits.js";
import { Trend } from "./trend.js";
import { duration, plain, presenceWords, STALE_MS, statusWords } from "./words.js";

const HOUR_SECONDS = 3600;
const TREND_REDRAW_MS = 60000;
const PROBLEMS = new Map([
  ["analysis_stalled", "Sensor is stuck"],
  ["no_camera", "Camera fault"],
  ["no_broker", "Sensor's link fails"],
  ["broker_refuses", "Broker refuses some topics"],
  ["storage_failing", "Sensor's disk fails"],
  ["id_clash", "Another sensor has this id"],
  ["clock_behind", "Sensor's clock is wrong"],
  ["certificate_expiring", "Certificate expires soon"],
  ["state_set_aside", "Another sensor's state was set aside"],
]);

/** @param {number} ms */
function countdown(ms) {
  const seconds = Math.max(0, Math.ceil(ms / 1000));
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** One bed. */
export class Tile {
  element = copyOf("#tile");

  /** Its sensor is offline, or its readings have stopped. */
  unwatched = false;
  paused = false;
  visible = true;

  /** Its numbers can be shown. */
  current = false;

  /** Why it is not monitored, or empty. */
  hindrance = "";

  /** @type {Setup | undefined} */
  setup;

  #state = find(".state", this.element);
  #presence = find(".presence", this.element);
  #remarks = find(".remarks", this.element);
  #tag = find(".tag", this.element);
  #vitals = [this.#vital("pulse"), this.#vital("breathing")];
  #readAt = 0;
  #pauseEnd = NaN;
  #shown = "";
  #stateShown = "";

  /** @type {{rows: (number | null)[][], at: number, drawnAt: number}} */
  #trend = { rows: [], at: 0, drawnAt: -Infinity };

  /** @param {BedRow} row @param {(tile: Tile) => void} open */
  constructor(row, open) {
    this.row = row;
    write(find("h2 button", this.element), row.bed);
    write(find(".sensor", this.element), row.sensor);
    find("h2 button", this.element).addEventListener("click", () => open(this));
  }

  /** What the sensor's health says is wrong. */
  get problems() {
    return (this.row.problems ?? []).map((problem) => PROBLEMS.get(problem) ?? plain(problem)).join(", ");
  }

  /** @param {BedRow} row @param {number} madeAt */
  take(row, madeAt) {
    if (row.trend) {
      this.#trend = { rows: row.trend, at: madeAt, drawnAt: -Infinity };
    }
    if (row.setup) {
      this.setup = row.setup;
      this.#trend.drawnAt = -Infinity;
      this.#vitals.forEach(({ name, section }) =>
        write(find(".limits-in-force", section), limitWords(row.setup?.limits, name)),
      );
    }
    this.row = row;
    this.#readAt = madeAt - row.age_ms;
    this.#pauseEnd = madeAt + (row.pause_ms ?? NaN);
    this.#shown = "";
  }

  /** @param {number} now @param {boolean} blind The station itself is cut off, so nothing can be said of any sensor. */
  render(now, blind) {
    const { row } = this;
    const age = now - this.#readAt;
    const stale = age > STALE_MS;
    this.visible = !(row.transient && (stale || row.unheard) && row.alarms.length === 0);
    this.unwatched = Boolean(row.offline || row.clash || (stale && !row.transient && !blind));
    this.current = !stale && !row.offline && row.pulse !== null;
    this.paused = this.current && row.pulse?.status === "paused";
    this.hindrance = this.#hindrance(age, now);
    if (this.#shown !== `${this.current} ${this.hindrance}`) {
      this.#shown = `${this.current} ${this.hindrance}`;
      this.#showNumbers(this.current ? [row.pulse, row.breathing] : []);
      this.#showState();
    }
    if (now - this.#trend.drawnAt > TREND_REDRAW_MS) {
      this.#trend.drawnAt = now;
      this.#drawTrends((now - this.#trend.at) / 1000);
    }
  }

  /** @param {"pulse" | "breathing"} name */
  #vital(name) {
    const section = find(`.${name}`, this.element);
    const trend = new Trend(name);
    section.append(trend.element);
    return { name, section, trend, number: find(".number", section), why: find(".why", section) };
  }

  /** @param {number} age @param {number} now */
  #hindrance(age, now) {
    if (this.row.clash) {
      return "Two sensors have this id";
    }
    if (this.unwatched) {
      return this.row.offline ? "Sensor offline" : `No readings for ${this.row.unheard ? "over " : ""}${duration(age)}`;
    }
    const left = Number.isNaN(this.#pauseEnd) ? "" : `, ${countdown(this.#pauseEnd - now)} left`;
    return this.paused ? `Paused${left}` : "";
  }

  /** @param {(Rate | null)[]} rates */
  #showNumbers(rates) {
    this.#vitals.forEach(({ number, why }, i) => {
      const rate = rates[i];
      writeRate(number, rate?.bpm);
      say(why, rate ? statusWords(rate.status, this.row.presence) : "");
    });
    const { admitted, patient_limits: ownLimits, profile } = this.setup ?? {};
    const usual = [admitted && "Admitted", profile && profile !== "adult" && plain(profile), ownLimits && "Own limits"]
      .filter(Boolean)
      .join(" · ");
    write(this.#presence, this.current ? presenceWords(this.row) : "");
    write(this.#remarks, this.problems || usual);
    this.#remarks.classList.toggle("problem", this.problems !== "");
    show(this.#tag, Boolean(this.row.simulated));
  }

  /** There is room for one line: the alarm that sounds, or why the bed is not monitored, or what else stands. */
  #showState() {
    const shown = JSON.stringify([this.row.alarms, this.hindrance]);
    if (shown === this.#stateShown) {
      return;
    }
    this.#stateShown = shown;
    const alarms = [...this.row.alarms].sort((a, b) => rankOf(a) - rankOf(b));
    const [first] = alarms;
    if (first && (this.hindrance === "" || (sounds(first) && !this.unwatched))) {
      const more = alarms.length > 1 ? ` +${alarms.length - 1}` : "";
      write(this.#state, `${isActive(first) ? "" : "✓ "}${titleOf(first)}${more}`);
      this.#state.className = `state ${priorityOf(first)} ${isActive(first) ? "active" : "acknowledged"}`;
    } else {
      write(this.#state, this.hindrance);
      this.#state.className = `state ${this.unwatched ? "fault" : ""} ${this.paused ? "paused" : ""}`;
    }
    this.element.classList.toggle("silent", this.unwatched);
    this.element.classList.toggle("paused", this.paused);
    for (const priority of ["high", "medium"]) {
      const these = alarms.filter((alarm) => priorityOf(alarm) === priority);
      this.element.classList.toggle(priority, these.length > 0);
      this.#vitals.forEach(({ name, section }) =>
        section.classList.toggle(
          priority,
          these.some((alarm) => alarm.alarm.startsWith(name)),
        ),
      );
    }
  }

  /** @param {number} secondsSince How long ago the rows' ages were true. */
  #drawTrends(secondsSince) {
    this.#vitals.forEach(({ name, trend }, i) => {
      const points = this.#trend.rows.map((row) => {
        const [min = null, median = null, max = null] = row.slice(1 + 3 * i);
        return { age: Math.max(0, (row[0] ?? 0) + secondsSince), min, median, max };
      });
      trend.draw(points, HOUR_SECONDS, nearestLimits(this.setup?.limits, name));
    });
  }
}
