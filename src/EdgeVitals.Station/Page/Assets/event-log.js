/** @import { AlarmEvent } from "./message-types.js" */
/** @import { LogEntry } from "./station-types.js" */
import { causeOf, isNoBreathing, nameOf, priorityOf, titleOf } from "./alarms.js";
import { find, make } from "./dom.js";
import { clockTime, plain } from "./words.js";

const SHOWN = 200;
const OWN_EVENTS = new Map([
  ["offline", "Sensor offline"],
  ["online", "Sensor back online"],
  ["id_clash", "Two sensors have this id"],
  ["broker_lost", "Connection to the broker lost"],
  ["broker_back", "Connected to the broker again"],
  ["admit", "Admitted"],
  ["discharge", "Discharged"],
  ["pause", "Paused"],
  ["resume", "Resumed"],
  ["set_limits", "Limits set"],
  ["acknowledge", "Acknowledged"],
  ["retire", "Retired"],
  ["answer", "Fault answered"],
  ["pause_ended", "The pause ran out"],
  ["unconfirmed", "Asked for, not confirmed"],
  ["not_done", "Not done after all"],
  ["pager_test", "Test page sent"],
  ["events_lost", "Events never arrived"],
  ["state_lost", "The sensor forgot its patient, limits and alarms"],
  ["store_lost", "The station lost its history"],
  ["stay_resumed", "Stay put back"],
  ["stay_ended", "The forgotten stay was closed"],
  ["trends_undated", "The sensor's clock was wrong, so minutes are dated by their arrival"],
]);
const FAULTS = ["offline", "id_clash", "broker_lost", "escalated", "events_lost", "state_lost", "store_lost"];

/** @param {AlarmEvent} event */
function raisedWords(event) {
  const value = event.value == null || isNoBreathing(event) ? "" : `: ${Math.round(event.value)}`;
  return [`${titleOf(event)}${value}`, causeOf(event)].filter(Boolean).join(". ");
}

/** What an entry says, as a paragraph in its colour. @param {LogEntry} entry */
export function describe({ what, event, by, detail }) {
  if (event?.state === "active") {
    return make("p", raisedWords(event), priorityOf(event));
  }
  const name = event?.by ?? by;
  const words = event ? `${nameOf(event)} ${event.state}` : (OWN_EVENTS.get(what) ?? plain(what));
  const isFault = FAULTS.includes(what);
  return make("p", `${words}${name ? ` by ${name}` : ""}${detail ? ` (${detail})` : ""}`, isFault ? "medium" : "quiet");
}

/** @param {LogEntry} entry @param {(entry: LogEntry) => string | undefined} labelOf */
function line(entry, labelOf) {
  const { time, sensor, bed, event } = entry;
  const item = make("li", "");
  const who = make("bdi", "");
  who.append(make("b", labelOf(entry) ?? bed ?? sensor ?? "Station"));
  item.append(
    make("time", clockTime(new Date(time))),
    who,
    ...(bed ? [make("bdi", sensor ?? "", "quiet")] : []),
    describe(entry),
  );
  item.append(...(event?.simulated ? [make("small", "Simulated")] : []));
  return item;
}

/**
 * Puts the entries at the top of the log.
 * @param {LogEntry[]} entries
 * @param {boolean} whole They replace what is there.
 * @param {(entry: LogEntry) => string | undefined} labelOf
 */
export function addToLog(entries, whole, labelOf) {
  const log = find("#log");
  if (whole) {
    log.replaceChildren();
  }
  const lines = entries.slice(-SHOWN).map((entry) => line(entry, labelOf));
  log.prepend(...lines.reverse());
  while (log.childElementCount > SHOWN) {
    log.lastElementChild?.remove();
  }
}
