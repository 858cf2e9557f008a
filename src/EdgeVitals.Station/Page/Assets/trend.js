import { copyOf, find, findAs, write } from "./dom.js";

const HOUR_SECONDS = 3600;

/** Minutes further apart than this are not joined: nothing is known of the time between. */
const GAP_SECONDS = 90;

/** @typedef {{age: number, min: number, median: number, max: number}} Minute */

/** An hour of one rate: each minute's range as a bar, the medians as a line, and the alarm limits dotted. */
export class Trend {
  element = copyOf("#trend");
  #column;
  #usual;

  /**
   * @param {number} column Where this rate's minimum stands in a minute of the board.
   * @param {[number, number]} usual The scale always spans this, so that a steady rate looks steady.
   */
  constructor(column, usual) {
    this.#column = column;
    this.#usual = usual;
  }

  /** @param {(number | null)[][]} rows @param {number} secondsSince How long ago the rows' ages were true. @param {(number | null)[]} limits */
  draw(rows, secondsSince, limits) {
    /** @type {Minute[]} */
    const minutes = rows.flatMap((row) => {
      const [min, median, max] = row.slice(this.#column);
      const age = Math.max(0, (row[0] ?? 0) + secondsSince);
      return min == null || median == null || max == null || age > HOUR_SECONDS ? [] : [{ age, min, median, max }];
    }).sort((a, b) => b.age - a.age);

    const least = Math.floor(Math.min(this.#usual[0], ...minutes.map((minute) => minute.min)) / 10) * 10;
    const most = Math.ceil(Math.max(this.#usual[1], ...minutes.map((minute) => minute.max)) / 10) * 10;
    const y = (/** @type {number} */ rate) => (96 - (92 * (rate - least)) / (most - least)).toFixed(1);
    const x = (/** @type {Minute} */ minute) => Math.round(HOUR_SECONDS - minute.age - 30);
    const joins = (/** @type {Minute} */ minute, /** @type {number} */ i) => (minutes[i - 1]?.age ?? Infinity) - minute.age <= GAP_SECONDS;

    this.#path(".limits", limits.map((limit) => (limit == null ? "" : `M0 ${y(limit)}H${HOUR_SECONDS}`)));
    this.#path(".range", minutes.map((minute) => `M${x(minute)} ${y(minute.min)}V${y(minute.max)}`));
    this.#path(".median", minutes.map((minute, i) => `${joins(minute, i) ? "L" : "M"}${x(minute)} ${y(minute.median)}h1`));
    write(find(".most", this.element), String(most));
    write(find(".least", this.element), String(least));
  }

  /** @param {string} selector @param {string[]} steps */
  #path(selector, steps) {
    findAs(this.element, selector, SVGPathElement).setAttribute("d", steps.join(""));
  }
}
