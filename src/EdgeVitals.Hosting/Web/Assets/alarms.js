/** @import { AlarmEvent } from "./message-types.js" */
import { plain } from "./words.js";

/** A priority from a later release counts as high. @param {AlarmEvent} alarm */
export const priorityOf = (alarm) => (alarm.priority === "medium" ? "medium" : "high");

/** @param {AlarmEvent} alarm */
export const isActive = (alarm) => alarm.state !== "acknowledged";

/** The marks tell the priority without colour. @param {AlarmEvent} alarm */
export const titleOf = (alarm) => `${priorityOf(alarm) === "high" ? "!!!" : "!!"} ${plain(alarm.alarm)}`;

/** Lower is more urgent. @param {AlarmEvent} alarm */
export const rankOf = (alarm) => (isActive(alarm) ? 0 : 3) + (priorityOf(alarm) === "high" ? 0 : 1);
