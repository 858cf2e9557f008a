/** @import { AlarmEvent } from "./message-types.js" */
/** @import { BedRow } from "./station-types.js" */
/** @import { Tile } from "./tile.js" */
import { act } from "./actions.js";
import { causeOf, isActive, isNoBreathing, priorityOf, rankOf, sounds, titleOf } from "./alarms.js";
import { arrange, copyOf, find, findAs, say, show, write } from "./dom.js";
import { clockTime, plain } from "./words.js";

/** A bed that nobody is watching comes after the alarms that sound, and before those that were acknowledged. */
const UNWATCHED_RANK = 2;

/**
 * The list stands still for this long after a touch, so that a second tap cannot acknowledge another patient's alarm.
 */
const STEADY_MS = 1500;

/**
 * @typedef {object} Strip
 * @property {number} rank
 * @property {string} classes
 * @property {string} place
 * @property {string} title
 * @property {string} detail
 * @property {{label: string, route: string, body: object, failure: string} | null} action
 */

const list = find("#alarms");
let touchedAt = -Infinity;

/** By all that they show. @type {Map<string, HTMLElement>} */
let shown = new Map();

/**
 * It turns to acknowledged only when the sensor says so. @param {BedRow} row @param {AlarmEvent} alarm @returns {Strip}
 */
function ofAlarm({ sensor, bed, commands_off: commandsOff }, alarm) {
  const figures =
    alarm.value == null || alarm.limit == null || isNoBreathing(alarm)
      ? ""
      : `Was ${Math.round(alarm.value)}, limit ${alarm.limit}`;
  const state = isActive(alarm)
    ? `${plain(priorityOf(alarm))} priority,`
    : `✓ Acknowledged${alarm.by ? ` by ${alarm.by}` : ""}`;
  const hindrance = sounds(alarm) && commandsOff ? "This sensor cannot be acknowledged from here" : "";
  const body = { sensor, bed, alarm: alarm.alarm, event: alarm.id };
  return {
    rank: rankOf(alarm),
    classes: `${priorityOf(alarm)} ${isActive(alarm) ? "active" : "acknowledged"}`,
    place: bed,
    title: titleOf(alarm),
    detail: [sensor, `${state} ${clockTime(new Date(alarm.time))}`, figures, causeOf(alarm), hindrance]
      .filter(Boolean)
      .join(" · "),
    action:
      sounds(alarm) && !commandsOff
        ? { label: "Acknowledge", route: "acknowledge", body, failure: "Not acknowledged" }
        : null,
  };
}

/**
 * @param {string} sensor Empty for the broker.
 * @param {string} title
 * @param {string} detail
 * @param {string[]} unanswered
 * @returns {Strip}
 */
function ofFault(sensor, title, detail, unanswered) {
  const action = unanswered.includes(sensor)
    ? { label: "I am on it", route: "answer", body: { sensor }, failure: "Not noted" }
    : null;
  return { rank: UNWATCHED_RANK, classes: "unwatched", place: sensor, title, detail, action };
}

/** @param {Strip} strip */
function draw({ classes, place, title, detail, action }) {
  const element = copyOf("#alarm");
  const button = findAs(element, "button", HTMLButtonElement);
  element.className += ` ${classes}`;
  write(find("bdi", element), place);
  write(find(".title", element), title);
  write(find(".detail", element), detail);
  say(button, action?.label ?? "");
  button.addEventListener("click", async (event) => {
    // The second click of a double click may find the next alarm under it.
    if (action && event.detail <= 1) {
      button.disabled = true;
      show(find(".trouble", element), false);
      const refusal = await act(action.route, action.body);
      say(find(".trouble", element), refusal && `${action.failure}: ${refusal}`);
      button.disabled = false;
    }
  });
  return element;
}

/** @param {Tile[]} beds @param {string[]} offline @param {string[]} unanswered */
function faults(beds, offline, unanswered) {
  /** @type {Map<string, string[]>} */
  const silent = new Map(offline.map((sensor) => [sensor, []]));
  for (const { row } of beds.filter((tile) => tile.unwatched)) {
    silent.set(row.sensor, [...(silent.get(row.sensor) ?? []), row.bed]);
  }
  const clashing = new Set(beds.filter(({ row }) => row.clash).map(({ row }) => row.sensor));
  /** @param {string} sensor */
  const titleOfFault = (sensor) =>
    clashing.has(sensor) ? "Two sensors have this id" : offline.includes(sensor) ? "Sensor offline" : "No readings";
  const ofSensors = [...silent].map(([sensor, names]) =>
    ofFault(sensor, titleOfFault(sensor), `Not monitored: ${names.join(", ") || "its beds"}`, unanswered),
  );
  return unanswered.includes("")
    ? [ofFault("", "No broker", "No bed is monitored from here", unanswered), ...ofSensors]
    : ofSensors;
}

/**
 * Lists what calls for someone, the most urgent first. An advisory shows on its tile alone.
 * @param {Tile[]} beds @param {string[]} offline @param {string[]} unanswered @param {number} now
 */
export function listAlarms(beds, offline, unanswered, now) {
  if (now - touchedAt <= STEADY_MS) {
    return;
  }
  const alarms = beds.flatMap(({ row }) =>
    row.alarms.filter((alarm) => !alarm.advisory).map((alarm) => ofAlarm(row, alarm)),
  );
  const strips = [...alarms, ...faults(beds, offline, unanswered)].sort((a, b) => a.rank - b.rank);
  const before = shown;
  shown = new Map(
    strips.map((strip) => {
      const key = JSON.stringify(strip);
      return [key, before.get(key) ?? draw(strip)];
    }),
  );
  arrange(list, [...shown.values()]);

  // A list that was left scrolled must not hide what is new.
  if ([...shown.keys()].some((key) => !before.has(key))) {
    list.scrollTop = 0;
  }
}

list.addEventListener("pointerdown", () => (touchedAt = performance.now()));
