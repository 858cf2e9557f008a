/** @import { ShownAlarm } from "./station-types.js" */
import { priorityOf } from "./alarms.js";
import { plain } from "./words.js";

const MARKS = { high: "!!! ", medium: "!! ", advisory: "" };

/** In the words that the pager uses. The marks tell the priority without colour. @param {ShownAlarm} alarm */
export const headingOf = (alarm) => `${MARKS[priorityOf(alarm)]}${plain(alarm.name)}`;
