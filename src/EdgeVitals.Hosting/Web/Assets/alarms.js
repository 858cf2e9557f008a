/** @import { AlarmEvent } from "./message-types.js" */
import { plain } from "./words.js";

const MARKS = { high: "!!! ", medium: "!! ", advisory: "" };
/** Causes that say more than the alarm's own name. */
const NAMES = new Map([
  ["gasping", "Only gasping"],
  ["pulse_vanished", "Pulse vanished"],
  ["breathing_unseen", "Breathing not seen"],
  ["covered", "Camera covered"],
  ["slow", "Camera too slow"],
  ["not_returned", "Not back in bed"],
  ["getting_up", "Getting up"],
  ["left_bed", "Out of bed"],
  ["on_floor", "Person on the floor"],
]);
const CAUSES = new Map([
  ["no_breathing", ""],
  ["pulse_vanished", "The pulse has gone from skin in plain view"],
  ["gasping", "Sudden breaths, far apart, are all that is left"],
  ["breathing_unseen", "A pulse is read, but the chest cannot be seen to move"],
  ["covered", "Pictures come, and show nothing of the room"],
  ["slow", "Too few pictures come to measure anything"],
  ["not_returned", "The patient has been away for too long"],
  ["getting_up", "The patient is sitting up, or at the bed's edge"],
  ["left_bed", "The patient must not be up alone"],
  ["on_floor", "Someone lies on the floor beside the bed"],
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
  if (alarm.advisory && alarm.alarm === "bed_empty") {
    return "Away from bed";
  }
  if (alarm.advisory && alarm.alarm === "no_reading" && !alarm.cause) {
    return "No pulse reading";
  }
  return isNoBreathing(alarm) ? "No breathing" : (NAMES.get(alarm.reminds_of ?? alarm.cause ?? "") ?? plain(alarm.alarm));
}

/** The marks tell the priority without colour. @param {AlarmEvent} alarm */
export const titleOf = (alarm) => `${MARKS[priorityOf(alarm)]}${nameOf(alarm)}`;

/** Why it is active, if its title does not say; else empty. @param {AlarmEvent} alarm */
export const causeOf = (alarm) => (alarm.cause ? (CAUSES.get(alarm.cause) ?? plain(alarm.cause)) : "");
