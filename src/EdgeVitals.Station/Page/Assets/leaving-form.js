// The part of the limits form about leaving the bed. A sensor before version 0.3 has none of it.
/** @import { Setup } from "./station-types.js" */
import { find, findAs, show } from "./dom.js";

const part = findAs(document, "#leaving", HTMLFieldSetElement);
const hours = findAs(part, "#exit-hours", HTMLFieldSetElement);
const choice = findAs(part, "select", HTMLSelectElement);
const field = (/** @type {string} */ name) => findAs(part, `[name="${name}"]`, HTMLInputElement);

function showHours() {
  hours.disabled = choice.value !== "hours";
}

/** @param {Setup | undefined} setup */
export function fillLeaving(setup) {
  const [from = "off", to] = (setup?.bed_exit ?? "off").split("-");
  part.disabled = setup?.bed_exit === undefined;
  field("away_minutes").value = String(setup?.away_minutes ?? "");
  choice.value = to ? "hours" : from;
  field("exit_from").value = to ? from : field("exit_from").defaultValue;
  field("exit_to").value = to ?? field("exit_to").defaultValue;
  show(find("#no-outline", part), !setup?.has_outline);
  showHours();
}

/** Its fields of a set_limits command. */
export function readLeaving() {
  const exit = hours.disabled ? choice.value : `${field("exit_from").value}-${field("exit_to").value}`;
  return part.disabled ? {} : { away_minutes: field("away_minutes").valueAsNumber, bed_exit: exit };
}

choice.addEventListener("change", showHours);
