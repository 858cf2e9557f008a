/** @import { Limits, Setup } from "./station-types.js" */
import { find, findAs, make } from "./dom.js";
import { fillLeaving, readLeaving } from "./leaving-form.js";
import { fetchJson } from "./panel.js";
import { plain } from "./words.js";

const NAMES = /** @type {const} */ (["pulse_low", "pulse_high", "breathing_low", "breathing_high"]);
const PRIORITIES = /** @type {const} */ (["medium", "high"]);

export const limitsForm = findAs(document, "#limits", HTMLFormElement);
const profile = findAs(limitsForm, "select", HTMLSelectElement);
const field = (/** @type {string} */ name) => findAs(limitsForm, `[name="${name}"]`, HTMLInputElement);

/** @type {Record<string, Limits>} */
let profiles = {};

/** @param {Limits | null | undefined} limits */
function showRates(limits) {
  for (const name of NAMES) {
    PRIORITIES.forEach((priority) => (field(`${name}.${priority}`).value = String(limits?.[name][priority] ?? "")));
  }
}

/** @param {Setup | undefined} setup */
export async function fillLimits(setup) {
  showRates(setup?.limits);
  field("no_breathing_seconds").value = String(setup?.no_breathing_seconds ?? "");
  fillLeaving(setup);
  const showProfiles = () =>
    profile.replaceChildren(
      ...[...new Set([...Object.keys(profiles), setup?.profile ?? "adult"])].map(
        (name) => new Option(plain(name), name, false, name === setup?.profile),
      ),
    );
  showProfiles();
  if (Object.keys(profiles).length === 0) {
    profiles = (await fetchJson("page/profiles")) ?? {};
    showProfiles();
  }
}

/** The limits in force that the form leaves with no rate at all, in words. @param {Setup | undefined} setup */
export function limitsTurnedOff(setup) {
  return NAMES.filter((name) => PRIORITIES.some((priority) => setup?.limits?.[name][priority] != null))
    .filter((name) => PRIORITIES.every((priority) => field(`${name}.${priority}`).value === ""))
    .map((name) => name.replace("_", " "));
}

/** The fields of a set_limits command that puts exactly what the form shows in force. */
export function readLimits() {
  const rate = (/** @type {string} */ name) => (field(name).value === "" ? "off" : field(name).valueAsNumber);
  return {
    profile: profile.value,
    limits: Object.fromEntries(
      NAMES.map((name) => [name, { medium: rate(`${name}.medium`), high: rate(`${name}.high`) }]),
    ),
    no_breathing_seconds: field("no_breathing_seconds").valueAsNumber,
    ...readLeaving(),
  };
}

for (const name of NAMES) {
  const row = make("tr", "");
  row.append(make("th", plain(name)));
  for (const priority of PRIORITIES) {
    const input = Object.assign(document.createElement("input"), {
      type: "number",
      step: "any",
      name: `${name}.${priority}`,
      placeholder: "off",
    });
    input.setAttribute("aria-label", `${plain(name)}, ${priority} priority`);
    row.appendChild(make("td", "")).append(input);
  }
  find("tbody", limitsForm).append(row);
}
profile.addEventListener("change", () => showRates(profiles[profile.value]));
