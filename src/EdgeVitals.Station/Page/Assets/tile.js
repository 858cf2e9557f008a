/** @import { Rate } from "./message-types.js" */
/** @import { BedRow, Setup } from "./station-types.js" */
import { isActive, priorityOf, sounds } from "./alarms.js";
import { copyOf, find, say, show, write, writeRate } from "./dom.js";
import { limitWords, nearestLimits } from "./limits.js";
import { headingOf } from "./shown-alarm.js";
import { Trend } from "./trend.js";
import { duration, exitWords, placeOf, plain, presenceWords, STALE_MS, statusWords } from "./words.js";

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
  ["no_pose_model", "Posture cannot be seen"],
  ["state_lost", "Sensor lost its stored state"],
]);

/** The urgencies that explain why a vital has no number. */
const STOPPED = { pulse: ["pulse_vanished"], breathing: ["no_breathing", "gasping", "breathing_unseen"] };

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
  #name = "";
  #readAt = 0;
  #pauseEnd = NaN;
  #shown = "";
  #stateShown = "";

  /** @type {{rows: (number | null)[][], at: number, drawnAt: number}} */
  #trend = { rows: [], at: 0, drawnAt: -Infinity };

  /** @param {BedRow} row @param {(tile: Tile) => void} open */
  constructor(row, open) {
    this.row = row;
    write(find(".sensor", this.element), row.sensor);
    find("button", this.element).addEventListener("click", () => open(this));
  }

  get monitored() {
    return !(this.unwatched || this.paused || this.row.unheard || this.row.blind);
  }

  /** It has minutes in the last hour of this stay. */
  get hasHistory() {
    return this.#trend.rows.length > 0;
  }

  /** What the sensor's health says is wrong. */
  get problems() {
    return (this.row.problems ?? []).map((problem) => PROBLEMS.get(problem) ?? plain(problem)).join(", ");
  }

  /** @param {BedRow} row @param {number} madeAt */
  take(row, madeAt) {
    if (this.#name !== placeOf(row)) {
      this.#name = placeOf(row);
      write(find("h2", this.element), this.#name);
      find("button", this.element).ariaLabel = this.#name;
      this.element.style.setProperty("--letters", String(this.#name.length));
    }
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
    this.unwatched = Boolean(row.offline || row.clash || (stale && !row.transient && !blind));
    this.current = !stale && !row.offline && row.pulse !== null;
    this.paused = this.current && row.pulse?.status === "paused";
    this.hindrance = this.#hindrance(age, now);
    const holdsNoFace = (row.transient && (stale || row.unheard)) || (row.face && this.current && row.presence === "empty");
    this.visible = !holdsNoFace || row.alarms.length > 0;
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

  /**
   * Empty if there is a number. A vital that has stopped must not read as a weak signal.
   * @param {"pulse" | "breathing"} vital @param {Rate} rate
   */
  whyNoNumber(vital, { bpm, status }) {
    if (status === "no_subject" && this.row.posture === "on_floor") {
      return "Not read on the floor";
    }
    const alarm = this.row.alarms.find(({ urgency }) => STOPPED[vital].includes(urgency));
    return alarm && bpm === null && status !== "paused" ? plain(alarm.name) : statusWords(status, this.row.presence);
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
    if (this.row.never_heard) {
      return "Never heard from";
    }
    if (this.unwatched) {
      return this.row.offline ? "Sensor offline" : `No readings for ${this.row.unheard ? "over " : ""}${duration(age)}`;
    }
    const left = Number.isNaN(this.#pauseEnd) ? "" : `, ${countdown(this.#pauseEnd - now)} left`;
    if (this.paused) {
      return `Paused${left}`;
    }
    if (this.row.lost_setup) {
      return "Sensor forgot its patient";
    }
    return this.current && this.row.blind ? "Not monitored" : "";
  }

  /** @param {(Rate | null)[]} rates */
  #showNumbers(rates) {
    this.#vitals.forEach(({ name, number, why }, i) => {
      const rate = rates[i];
      writeRate(number, rate?.bpm);
      say(why, rate ? this.whyNoNumber(name, rate) : "");
    });
    const { admitted, patient_limits: ownLimits, profile } = this.setup ?? {};
    const usual = [
      admitted && "Admitted",
      exitWords(this.setup?.bed_exit),
      profile && profile !== "adult" && plain(profile),
      ownLimits && "Own limits",
    ]
      .filter(Boolean)
      .join(" · ");
    write(this.#presence, this.row.face ? "Not a bed" : this.current ? presenceWords(this.row) : "");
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
    const { alarms } = this.row;
    const [first] = alarms;
    const isFault = this.hindrance !== "" && !this.paused;
    const outranksHindrance = first && sounds(first) && (!this.unwatched || first.grave);
    if (first && (this.hindrance === "" || outranksHindrance)) {
      const more = alarms.length > 1 ? ` +${alarms.length - 1}` : "";
      write(this.#state, `${isActive(first) ? "" : "✓ "}${headingOf(first)}${more}`);
      this.#state.className = `state ${priorityOf(first)} ${isActive(first) ? "active" : "acknowledged"}`;
    } else {
      write(this.#state, this.hindrance);
      this.#state.className = `state ${isFault ? "fault" : ""} ${this.paused ? "paused" : ""}`;
    }
    this.element.classList.toggle("silent", isFault);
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
