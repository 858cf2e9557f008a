/** @import { AlarmEvent } from "./message-types.js" */
import { plain } from "./words.js";

const MARKS = { high: "!!! ", medium: "!! ", advisory: "" };
const CAUSES = new Map([
  ["no_breathing", ""],
  ["pulse_vanished", "The pulse has gone from skin in plain view"],
  ["worse", "Worse since it was acknowledged"],
  ["reminder", "Reminder: it still stands"],
]);

/** A priority from a later release counts as high. @param {AlarmEvent} alarm @returns {"high" | "medium" | "advisory"} */
export function priorityOf(alarm) {
  if (alarm.advisory) {
    return "advisory";
  }
  return alarm.priority === "medium" ? "medium" : "high";
}

/** @param {AlarmEvent} alarm */
export const isActive = (alarm) => alarm.state !== "acknowledged";

/** @param {AlarmEvent} alarm */
export const sounds = (alarm) => isActive(alarm) && !alarm.advisory;

/** @param {AlarmEvent} alarm */
export const isNoBreathing = (alarm) => alarm.alarm === "breathing_low" && alarm.value === 0;

/** @param {AlarmEvent} alarm */
export function nameOf(alarm) {
  if (alarm.advisory && alarm.alarm === "no_reading") {
    return "No pulse reading";
  }
  return isNoBreathing(alarm) ? "No breathing" : plain(alarm.alarm);
}

/** The marks tell the priority without colour. @param {AlarmEvent} alarm */
export const titleOf = (alarm) => `${MARKS[priorityOf(alarm)]}${nameOf(alarm)}`;

/** Why it is active, if its title does not say; else empty. @param {AlarmEvent} alarm */
export const causeOf = (alarm) => (alarm.cause ? (CAUSES.get(alarm.cause) ?? plain(alarm.cause)) : "");
