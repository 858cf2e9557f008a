/** @import { BedZone, BedSnapshot, Zone } from "./sensor-types.js" */
import { find, findAs, make, say, show, write } from "./dom.js";

const RETRY_MS = 2000;

/** A rectangle over the picture. @param {Zone} zone @param {string} kind @param {string} label */
export function box(zone, kind, label = "") {
  const element = make("div", "", `box ${kind}`);
  const percent = (/** @type {number} */ share) => `${100 * share}%`;
  Object.assign(element.style, {
    left: percent(zone.x),
    top: percent(zone.y),
    width: percent(zone.width),
    height: percent(zone.height),
  });
  element.append(...(label ? [make("span", label)] : []));
  return element;
}

/**
 * The live picture. It is asked for only while it can be seen, and taken away when it stops, so that an old one never
 * passes for live.
 */
export class Picture {
  #image = findAs(document, "#picture", HTMLImageElement);
  #magnify = findAs(document, "#magnify", HTMLInputElement);
  #alpha = findAs(document, "#alpha", HTMLInputElement);
  #wanted = false;
  #retryAt = 0;

  /** The alpha of the film that is playing. @type {string | null} */
  #playing = null;

  constructor() {
    this.#alpha.addEventListener("input", () => write(find("#alpha-value"), this.#alpha.value));
    this.#alpha.addEventListener("change", () => {
      this.#magnify.checked = true;
      this.#play();
    });
    this.#magnify.addEventListener("change", () => this.#play());
    document.addEventListener("visibilitychange", () => this.#play());
    this.#image.addEventListener("load", () => this.#reveal(""));
    this.#image.addEventListener("error", () => {
      this.#playing = null;
      this.#retryAt = performance.now() + RETRY_MS;
      this.#reveal("No picture. Too many others may be watching; trying again.");
    });
    write(find("#alpha-value"), this.#alpha.value);
  }

  /** @param {boolean} wanted Whether the sensor has a picture to give. */
  want(wanted) {
    this.#wanted = wanted;
    this.#play();
  }

  /** @param {BedSnapshot[]} sights @param {BedZone[]} zones */
  mark(sights, zones) {
    const paused = zones.filter(({ id }) =>
      sights.some(({ reading }) => reading.bed === id && reading.pulse.status === "paused"),
    );
    find("#boxes").replaceChildren(
      ...sights.flatMap(({ chest }) => (chest ? [box(chest, "chest", "Breathing")] : [])),
      ...sights.flatMap(({ face, reading }) =>
        face ? [box(face, "face", zones.length === 0 ? reading.bed : "")] : [],
      ),
      ...paused.map(({ zone }) => box(zone, "paused", "Paused")),
    );
  }

  /** @param {string} excuse Empty if there is a picture. */
  #reveal(excuse) {
    show(this.#image, excuse === "");
    say(find("#no-picture"), excuse);
  }

  #play() {
    const alpha = !this.#wanted || document.hidden ? null : this.#magnify.checked ? this.#alpha.value : "0";
    if (alpha === this.#playing || performance.now() < this.#retryAt) {
      return;
    }
    this.#playing = alpha;
    if (alpha === null) {
      this.#image.removeAttribute("src");
      this.#reveal("No picture");
    } else {
      // A browser would show its last frame again for an address that it has seen.
      this.#image.src = `page/preview?alpha=${alpha}&at=${Date.now()}`;
    }
  }
}
