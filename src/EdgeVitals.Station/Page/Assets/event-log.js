/** @import { AlarmEvent } from "./message-types.js" */
/** @import { LogEntry } from "./station-types.js" */
import { causeOf, isNoBreathing, nameOf, priorityOf, titleOf } from "./alarms.js";
import { find, make } from "./dom.js";
import { clockTime, plain } from "./words.js";

const SHOWN = 200;
const OWN_EVENTS = new Map([
  ["offline", "Sensor offline"],
  ["online", "Sensor back online"],
  ["broker_lost", "Connection to the broker lost"],
  ["broker_back", "Connected to the broker again"],
]);

/** @param {AlarmEvent} event */
function raisedWords(event) {
  const value = event.value == null || isNoBreathing(event) ? "" : `: ${Math.round(event.value)}`;
  return [`${titleOf(event)}${value}`, causeOf(event)].filter(Boolean).join(". ");
}

/** @param {LogEntry} entry */
function line({ time, what, sensor, bed, event }) {
  const item = make("li", "");
  const who = make("bdi", "");
  who.append(make("b", bed ?? sensor ?? "Station"));
  item.append(make("time", clockTime(new Date(time))), who);
  if (event) {
    const raised = event.state === "active";
    const text = raised ? raisedWords(event) : `${nameOf(event)} ${event.state}${event.by ? ` by ${event.by}` : ""}`;
    item.append(make("bdi", sensor ?? "", "quiet"), make("p", text, raised ? priorityOf(event) : "quiet"));
    item.append(...(event.simulated ? [make("small", "Simulated")] : []));
  } else {
    item.append(make("p", OWN_EVENTS.get(what) ?? plain(what), what === "offline" || what === "broker_lost" ? "medium" : "quiet"));
  }
  return item;
}

/** Puts the entries at the top of the log. @param {LogEntry[]} entries @param {boolean} whole They replace what is there. */
export function addToLog(entries, whole) {
  const log = find("#log");
  if (whole) {
    log.replaceChildren();
  }
  log.prepend(...entries.slice(-SHOWN).map(line).reverse());
  while (log.childElementCount > SHOWN) {
    log.lastElementChild?.remove();
  }
}
