import { copyOf, find, findAs, write } from "./dom.js";

/** Of the plot, in its own units. */
export const WIDTH = 3600;

/** Minutes further apart than this are not joined: nothing is known of the time between. */
const GAP_SECONDS = 90;

/** The scale always spans this, so that a steady rate looks steady. */
const USUAL = { pulse: { least: 50, most: 120 }, breathing: { least: 10, most: 30 } };

/** @typedef {{age: number, min: number | null, median: number | null, max: number | null}} Point */

/** One rate over time: each minute's range as a bar, the medians as a line, and the alarm limits dotted. */
export class Trend {
  element = copyOf("#trend");
  #usual;

  /** @param {"pulse" | "breathing"} vital */
  constructor(vital) {
    this.#usual = USUAL[vital];
    this.element.querySelector("svg")?.setAttribute("aria-label", `Trend of ${vital}`);
  }

  /**
   * @param {Point[]} points Each with the age of its end, in seconds.
   * @param {number} spanSeconds
   * @param {(number | null)[]} limits
   */
  draw(points, spanSeconds, limits) {
    const minutes = points
      .flatMap(({ age, min, median, max }) =>
        min == null || median == null || max == null || age > spanSeconds ? [] : [{ age, min, median, max }],
      )
      .sort((a, b) => b.age - a.age);

    const least = Math.floor(Math.min(this.#usual.least, ...minutes.map((minute) => minute.min)) / 10) * 10;
    const most = Math.ceil(Math.max(this.#usual.most, ...minutes.map((minute) => minute.max)) / 10) * 10;
    const y = (/** @type {number} */ rate) => (96 - (92 * (rate - least)) / (most - least)).toFixed(1);
    const x = (/** @type {Point} */ minute) => Math.round(WIDTH * (1 - (minute.age + 30) / spanSeconds));
    const joins = (/** @type {Point} */ minute, /** @type {number} */ i) =>
      (minutes[i - 1]?.age ?? Infinity) - minute.age <= GAP_SECONDS;

    this.#path(
      ".limits",
      limits.map((limit) => (limit == null ? "" : `M0 ${y(limit)}H${WIDTH}`)),
    );
    this.#path(
      ".range",
      minutes.map((minute) => `M${x(minute)} ${y(minute.min)}V${y(minute.max)}`),
    );
    this.#path(
      ".median",
      minutes.map((minute, i) => `${joins(minute, i) ? "L" : "M"}${x(minute)} ${y(minute.median)}h1`),
    );
    write(find(".most", this.element), String(most));
    write(find(".least", this.element), String(least));
  }

  /** @param {string} selector @param {string[]} steps */
  #path(selector, steps) {
    findAs(this.element, selector, SVGPathElement).setAttribute("d", steps.join(""));
  }
}
