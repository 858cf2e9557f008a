/** @import { BedZone } from "./sensor-types.js" */
import { find, findAs, make, show, write } from "./dom.js";
import { box } from "./picture.js";

const MAX_BEDS = 8;

/** A smaller drag is a slip of the finger. */
const LEAST_SIDE = 0.03;

/** @typedef {{x: number, y: number}} Point */

/** A JSON string is a YAML string too, whatever the name holds. @param {BedZone[]} beds */
function toYaml(beds) {
  const lines = beds.flatMap(({ id, zone, yaml }) => [
    `  - id: ${JSON.stringify(id)}`,
    `    zone: [${[zone.x, zone.y, zone.width, zone.height].map((share) => Number(share.toFixed(3))).join(", ")}]`,
    ...yaml.map((line) => `    ${line}`),
  ]);
  return ["beds:", ...lines, ""].join("\n");
}

/** Zones drawn by dragging over the picture, given back as YAML. It changes nothing on the sensor. */
export class ZoneEditor {
  #stage = find("#stage");
  #yaml = findAs(document, "#yaml", HTMLTextAreaElement);
  #chosen = 0;

  /** @type {BedZone[]} */
  #configured = [];

  /** @type {BedZone[]} */
  #beds = [];

  /** @type {{from: Point, before: BedZone} | null} */
  #drag = null;

  constructor() {
    this.#stage.addEventListener("pointerdown", (event) => this.#begin(event));
    this.#stage.addEventListener("pointermove", (event) => this.#stretch(this.#pointOf(event)));
    this.#stage.addEventListener("lostpointercapture", () => (this.#drag = null));
    find("#add").addEventListener("click", () => this.#add());
    find("#undo").addEventListener("click", () => this.#reset());
    find("#copy").addEventListener("click", () => {
      // The clipboard is open to a page only on loopback or HTTPS. Elsewhere the text is left selected.
      this.#yaml.select();
      navigator.clipboard?.writeText(this.#yaml.value).then(() => write(find("#copy"), "Copied"), console.warn);
    });
  }

  /** @param {BedZone[]} zones As the sensor has them; none with `beds: auto`. */
  configure(zones) {
    show(find("#editor"), zones.length > 0);
    this.#stage.classList.toggle("drawing", zones.length > 0);
    if (toYaml(zones) !== toYaml(this.#configured)) {
      this.#configured = zones;
      this.#reset();
    }
  }

  #reset() {
    this.#beds = [...this.#configured];
    this.#choose(0);
  }

  #add() {
    let number = this.#beds.length + 1;
    while (this.#beds.some((bed) => bed.id.toLowerCase() === `bed-${number}`)) {
      number++;
    }
    this.#beds.push({ id: `bed-${number}`, zone: { x: 0.25, y: 0.25, width: 0.5, height: 0.5 }, yaml: [] });
    this.#choose(this.#beds.length - 1);
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = index;
    find("#choices").replaceChildren(
      ...this.#beds.map((bed, i) => {
        const button = make("button", bed.id);
        button.setAttribute("aria-pressed", String(i === index));
        button.addEventListener("click", () => this.#choose(i));
        return button;
      }),
    );
    this.#draw();
  }

  /** @param {PointerEvent} event @returns {Point} */
  #pointOf(event) {
    const { left, top, width, height } = this.#stage.getBoundingClientRect();
    const share = (/** @type {number} */ value) => Math.round(100 * Math.min(1, Math.max(0, value))) / 100;
    return { x: share((event.clientX - left) / width), y: share((event.clientY - top) / height) };
  }

  /** @param {PointerEvent} event */
  #begin(event) {
    const before = this.#beds[this.#chosen];
    if (before && event.button === 0 && !find("#picture").hidden) {
      this.#drag = { from: this.#pointOf(event), before };
      this.#stage.setPointerCapture(event.pointerId);
    }
  }

  /** @param {Point} to */
  #stretch(to) {
    if (this.#drag) {
      const { from, before } = this.#drag;
      const zone = {
        x: Math.min(from.x, to.x),
        y: Math.min(from.y, to.y),
        width: Math.abs(to.x - from.x),
        height: Math.abs(to.y - from.y),
      };
      this.#beds[this.#chosen] = Math.min(zone.width, zone.height) < LEAST_SIDE ? before : { ...before, zone };
      this.#draw();
    }
  }

  #draw() {
    const yaml = toYaml(this.#beds);
    const changed = yaml !== toYaml(this.#configured);
    find("#zones").replaceChildren(
      ...this.#beds.map((bed, i) => box(bed.zone, i === this.#chosen ? "zone chosen" : "zone", bed.id)),
    );
    Object.assign(this.#yaml, { value: yaml, rows: yaml.split("\n").length });
    write(find("#copy"), "Copy");
    show(find("#result"), changed);
    show(find("#undo"), changed);
    show(find("#add"), this.#beds.length < MAX_BEDS);
  }
}
