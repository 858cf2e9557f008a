/** @import { Tile } from "./tile.js" */
import { act } from "./actions.js";
import { titleOf } from "./alarms.js";
import { find, findAs, say, show, write } from "./dom.js";
import { clearHistory, showHistory } from "./history.js";
import { fillLimits, limitsForm, readLimits } from "./limits-form.js";
import { showPanel } from "./panel.js";
import { presenceWords, statusWords } from "./words.js";

const HISTORY_REFRESH_MS = 20000;

const panel = find("#bed");
const outcome = find(".outcome", panel);
const question = find("#confirm");
const admitForm = findAs(panel, "#admit", HTMLFormElement);

/**
 * The bed that is open, with the stay and the limits that the panel was filled for. @type {{tile: Tile, stay?: string,
 * limits: string} | undefined}
 */
let open;
let historyAt = 0;

/** @type {() => void} */
let confirmed = () => undefined;

/** @param {Tile} tile */
const limitsOf = ({ setup }) => JSON.stringify([setup?.profile, setup?.limits, setup?.no_breathing_seconds]);

/** @param {string} route @param {object} fields @param {string} done What to say when it is. */
async function send(route, fields, done) {
  if (!open) {
    return;
  }
  const { tile, stay } = open;
  say(outcome, "Sending…");
  outcome.classList.remove("failed");
  const refusal = await act(route, { sensor: tile.row.sensor, bed: tile.row.bed, stay, ...fields });

  // Another bed may be open by now, so the words name this one.
  say(outcome, `${tile.row.bed}: ${refusal ? `not done: ${refusal}` : done}`);
  outcome.classList.toggle("failed", refusal !== "");
  outcome.scrollIntoView({ block: "center" });
  historyAt = -Infinity;
}

/** @param {string} words @param {() => void} deed */
function ask(words, deed) {
  write(find("p", question), words);
  show(question, true);
  confirmed = deed;
}

/** @param {string} selector @param {() => void} deed */
function onSubmit(selector, deed) {
  find(selector).addEventListener("submit", (event) => {
    event.preventDefault();
    deed();
  });
}

/** Nothing that was typed or asked for one patient may be left for another. @param {Tile} tile */
function fill(tile) {
  open = { tile, stay: tile.setup?.stay, limits: limitsOf(tile) };
  historyAt = -Infinity;
  admitForm.reset();
  show(question, false);
  clearHistory("Fetching…");
  fillLimits(tile.setup);
}

/** @param {Tile} tile */
function presentWords(tile) {
  const { row } = tile;
  const rates = /** @type {const} */ ([
    ["Pulse", row.pulse],
    ["Breathing", row.breathing],
  ]).map(
    ([name, rate]) =>
      `${name}: ${rate?.bpm == null ? statusWords(rate?.status ?? "", row.presence) : Math.round(rate.bpm)}`,
  );
  const measured = tile.current && !tile.paused ? [presenceWords(row), ...rates] : [];
  return [tile.hindrance, ...measured, ...row.alarms.map(titleOf), tile.problems].filter(Boolean).join(" · ");
}

/** @param {Tile} tile */
export function openBed(tile) {
  fill(tile);
  say(outcome, "");
  write(find("#bed-name"), tile.row.bed);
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
  show(find("#resume"), tile.paused);
  show(find("#retire"), tile.unwatched);
  show(find("#usual-limits"), Boolean(setup?.patient_limits));
  show(limitsForm, setup?.stay !== undefined);
}

onSubmit("#admit", () => {
  const patient = findAs(admitForm, "input", HTMLInputElement).value;
  const admit = () => send("command", { command: "admit", patient }, "admitted. Check this patient's limits.");
  if (open?.tile.setup?.admitted) {
    ask("A patient is admitted already. This ends their stay: their alarms, limits and history leave this bed.", admit);
  } else {
    admit();
  }
});
onSubmit("#pause", () => {
  const seconds = 60 * Number(findAs(panel, "#pause select", HTMLSelectElement).value);
  send("command", { command: "pause", seconds }, "paused. This bed is not monitored until the pause ends.");
});
onSubmit("#limits", () => send("command", { command: "set_limits", ...readLimits() }, "the limits are in force."));
find("#usual-limits").addEventListener("click", () =>
  send("command", { command: "set_limits", reset: true }, "its own limits are in force."),
);
find("#resume").addEventListener("click", () => send("command", { command: "resume" }, "monitored again."));
find("#discharge").addEventListener("click", () =>
  ask("This ends the stay: its alarms, limits and history leave this bed.", () =>
    send("command", { command: "discharge" }, "discharged."),
  ),
);
find("#retire").addEventListener("click", () =>
  ask("This takes the bed and its alarms off every screen, until its sensor is heard again.", () =>
    send("retire", {}, "retired."),
  ),
);
find(".no", question).addEventListener("click", () => show(question, false));
find(".yes", question).addEventListener("click", () => {
  show(question, false);
  confirmed();
});
