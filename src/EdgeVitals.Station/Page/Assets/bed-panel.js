/** @import { Tile } from "./tile.js" */
import { act, failureWords } from "./actions.js";
import { find, findAs, say, show, write } from "./dom.js";
import { clearHistory, showHistory } from "./history.js";
import { limitWords } from "./limits.js";
import { fillLimits, limitsForm, limitsTurnedOff, readLimits } from "./limits-form.js";
import { showPanel } from "./panel.js";
import { headingOf } from "./shown-alarm.js";
import { placeOf, plain, presenceWords } from "./words.js";

const HISTORY_REFRESH_MS = 20000;

const panel = find("#bed");
const outcome = find(".outcome", panel);
const question = find("#confirm");
const admitForm = findAs(panel, "#admit", HTMLFormElement);
const pauseForm = findAs(panel, "#pause", HTMLFormElement);
const lostForm = findAs(panel, "#lost", HTMLFormElement);

/**
 * The bed that is open, with the stay and the limits that the panel was filled for.
 * @type {{tile: Tile, stay?: string, limits: string} | undefined}
 */
let open;
let historyAt = 0;

/** The commands that are under way. A second tap must not send one again. @type {Set<string>} */
const busy = new Set();

/** @type {() => void} */
let confirmed = () => undefined;

/** @param {Tile} tile */
const limitsOf = ({ setup }) =>
  JSON.stringify([setup?.profile, setup?.limits, setup?.no_breathing_seconds, setup?.away_minutes, setup?.bed_exit]);

/** @param {string} route @param {object} fields @param {string} deed In words. @param {string} done What to say then. */
async function send(route, fields, deed, done) {
  const key = JSON.stringify([open?.tile.row.sensor, open?.tile.row.bed, route, fields]);
  if (!open || busy.has(key)) {
    return;
  }
  const { tile, stay } = open;
  const { sensor, bed } = tile.row;
  busy.add(key);
  show(question, false);
  say(outcome, "Sending…");
  outcome.classList.remove("failed");
  const result = await act(route, { sensor, bed, stay, ...fields }, `${deed}, ${placeOf(tile.row)}`);
  busy.delete(key);

  // Another bed may be open by now. It must not seem to be confirmed, but a failure must still be told.
  const isDone = result.verdict === "done";
  if (open.tile === tile || !isDone) {
    say(outcome, `${placeOf(tile.row)}: ${isDone ? done : failureWords(result)}`);
    outcome.classList.toggle("failed", !isDone);
    outcome.scrollIntoView({ block: "center" });
  }
  historyAt = -Infinity;
}

/** @param {string} words @param {() => void} deed */
function ask(words, deed) {
  say(outcome, "");
  write(find("p", question), words);
  show(question, true);
  question.scrollIntoView({ block: "center" });
  confirmed = deed;
}

/** @param {HTMLFormElement} form @param {() => void} deed */
function onSubmit(form, deed) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    deed();
  });
}

/** Nothing that was typed, chosen or asked for one patient may be left for another. @param {Tile} tile */
function fill(tile) {
  open = { tile, stay: tile.setup?.stay, limits: limitsOf(tile) };
  historyAt = -Infinity;
  [admitForm, pauseForm, lostForm].forEach((form) => form.reset());
  show(question, false);
  clearHistory("Fetching…");
  fillLimits(tile.setup);
}

/** @param {Tile} tile */
function presentWords(tile) {
  const { row } = tile;
  const rates = /** @type {const} */ (["pulse", "breathing"]).map((vital) => {
    const rate = row[vital];
    return rate && `${plain(vital)}: ${rate.bpm === null ? tile.whyNoNumber(vital, rate) : Math.round(rate.bpm)}`;
  });
  const measured = tile.current && !tile.paused ? [presenceWords(row), ...rates] : [];
  return [...row.alarms.map(headingOf), tile.hindrance, ...measured, tile.problems].filter(Boolean).join(" · ");
}

/** Offers to put back what the sensor has forgotten. @param {Tile} tile */
function showLost({ row: { lost_setup: lost } }) {
  show(lostForm, lost !== undefined);
  if (lost) {
    const before = [
      lost.admitted ? "a patient was admitted" : "nobody was admitted",
      lost.profile,
      `pulse ${limitWords(lost.limits, "pulse")}`,
      `breathing ${limitWords(lost.limits, "breathing")}`,
    ];
    write(find(".before", lostForm), `Before that: ${before.filter(Boolean).join(", ")}.`);
    show(find("label", lostForm), Boolean(lost.admitted));
    findAs(lostForm, "input", HTMLInputElement).required = Boolean(lost.admitted);
  }
}

/** Admitting begins a new stay. Empty if that would take nothing from anyone. @param {Tile} tile */
function admissionWarning({ row, setup, hasHistory }) {
  if (setup?.admitted) {
    return "A patient is admitted already. This ends their stay: their alarms, limits and history leave this bed.";
  }
  const isInUse = row.presence !== "empty" || row.alarms.length > 0 || setup?.patient_limits || hasHistory;
  return isInUse ? "This begins a new stay. The alarms, own limits and history that this bed has now will leave it." : "";
}

/** @param {Tile} tile */
export function openBed(tile) {
  fill(tile);
  say(outcome, "");
  write(find("#bed-name"), placeOf(tile.row));
  showLost(tile);
  showPanel(panel);
}

/** Keeps the open panel in step with its bed. @param {Tile[]} beds @param {number} now */
export function renderBed(beds, now) {
  if (!open || panel.hidden) {
    return;
  }
  const { tile } = open;
  if (!beds.includes(tile)) {
    showPanel(null);
    return;
  }
  if (tile.setup?.stay !== open.stay) {
    fill(tile);
  } else if (limitsOf(tile) !== open.limits) {
    open.limits = limitsOf(tile);
    fillLimits(tile.setup);
  }
  if (now - historyAt > HISTORY_REFRESH_MS) {
    historyAt = now;
    showHistory(tile);
  }

  const { row, setup } = tile;
  const admission = setup?.admitted ? "A patient is admitted" : "Nobody is admitted";
  const about = [
    row.sensor,
    setup?.stay && admission,
    row.simulated && "Simulated",
    row.commands_off && "This sensor takes no commands",
  ];
  write(find(".about", panel), about.filter(Boolean).join(" · "));
  write(find(".now", panel), presentWords(tile));
  showLost(tile);
  show(find("#resume"), tile.paused);
  show(find("#retire"), tile.unwatched);
  show(find("#usual-limits"), Boolean(setup?.patient_limits));
  show(limitsForm, setup?.stay !== undefined);
}

onSubmit(admitForm, () => {
  const patient = findAs(admitForm, "input", HTMLInputElement).value;
  const admit = () => send("command", { command: "admit", patient }, "Admit", "admitted. Check this patient's limits.");
  const warning = open && admissionWarning(open.tile);
  if (warning) {
    ask(warning, admit);
  } else {
    admit();
  }
});
onSubmit(pauseForm, () => {
  const seconds = 60 * Number(findAs(pauseForm, "select", HTMLSelectElement).value);
  send("command", { command: "pause", seconds }, "Pause", "paused. This bed is not monitored until the pause ends.");
});
onSubmit(limitsForm, () => {
  const limits = readLimits();
  const set = () => send("command", { command: "set_limits", ...limits }, "Set limits", "the limits are in force.");
  const off = limitsTurnedOff(open?.tile.setup);
  if (off.length > 0) {
    ask(`This patient will have no alarm at all for: ${off.join(", ")}.`, set);
  } else {
    set();
  }
});
onSubmit(lostForm, () => {
  const patient = findAs(lostForm, "input", HTMLInputElement).value;
  send("put-back", { patient }, "Put the stay back", "the stay, its limits and its history are back.");
});
find("#give-up").addEventListener("click", () =>
  ask("The earlier patient's limits and history will leave this bed for good.", () =>
    send("give-up", {}, "Close the stay", "the earlier stay is closed."),
  ),
);
find("#usual-limits").addEventListener("click", () =>
  send("command", { command: "set_limits", reset: true }, "Set limits", "its own limits are in force."),
);
find("#resume").addEventListener("click", () => send("command", { command: "resume" }, "Resume", "monitored again."));
find("#discharge").addEventListener("click", () =>
  ask("This ends the stay: its alarms, limits and history leave this bed.", () =>
    send("command", { command: "discharge" }, "Discharge", "discharged."),
  ),
);
find("#retire").addEventListener("click", () =>
  ask("This takes the bed and its alarms off every screen, until its sensor is heard again.", () =>
    send("retire", {}, "Retire", "retired."),
  ),
);
find(".no", question).addEventListener("click", () => show(question, false));
find(".yes", question).addEventListener("click", (event) => {
  // The question may have appeared under the second click of a double click.
  if (event.detail <= 1) {
    confirmed();
  }
});

// What was asked no longer fits what is typed.
panel.addEventListener("input", () => show(question, false));
