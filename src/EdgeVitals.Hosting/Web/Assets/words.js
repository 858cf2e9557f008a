/** A number older than this turns into dashes. */
export const STALE_MS = 5000;

const STATUSES = new Map([
  ["ok", ""],
  ["acquiring", "Measuring…"],
  ["no_subject", "Nobody in view"],
  ["ambiguous", "Someone else in view"],
  ["motion", "Too much movement"],
  ["low_light", "Too dark"],
  ["weak_signal", "Signal too weak"],
  ["no_camera", "No picture from the camera"],
  ["paused", "Paused"],
  ["no_finger", "No finger in the clip"],
  ["no_device", "The clip does not answer"],
]);

/** A name from a later release is shown as it is spelt. @param {string} name */
export function plain(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

const PRESENCES = new Map([
  ["in_bed", "In bed"],
  ["empty", "Bed empty"],
  ["unknown", "Not known if in bed"],
]);

/** More than a hand or a nod. */
const MOVING_ACTIVITY = 0.1;

const POSTURES = new Map([
  ["lying", "Lying in bed"],
  ["sitting", "Sitting in bed"],
  ["on_edge", "On the bed's edge"],
  ["standing", "Standing"],
  ["on_floor", "On the floor"],
]);

/** A posture says more than a presence. @param {{presence?: string, posture?: string, activity?: number}} reading */
export function presenceWords({ presence, posture = "unknown", activity = 0 }) {
  // Someone who stands by an occupied bed, or sits on an empty one, is not known to be its patient.
  const fits = posture === "on_floor" || (posture === "standing" ? presence === "empty" : presence === "in_bed");
  const words = (fits && POSTURES.get(posture)) || (presence ? (PRESENCES.get(presence) ?? plain(presence)) : "");
  return presence === "in_bed" && activity >= MOVING_ACTIVITY ? `${words}, moving` : words;
}

/** Empty while the patient may get up alone. @param {string} [hours] */
export function exitWords(hours = "off") {
  return hours === "off" ? "" : `Exit alarm ${hours}`;
}

/** Only what has happened. @param {{bed_exits: number, falls: number}} counts */
export function fallWords({ bed_exits: exits, falls }) {
  return [...(exits > 0 ? [counted(exits, "bed exit")] : []), ...(falls > 0 ? [counted(falls, "fall")] : [])];
}

/** Why there is no number; empty if there is one. @param {string} status @param {string} [presence] */
export function statusWords(status, presence) {
  if (status === "no_subject" && presence === "in_bed") {
    return "Not in view";
  }
  return STATUSES.get(status) ?? plain(status);
}

/** @param {number} ms */
export function duration(ms) {
  const seconds = Math.floor(ms / 1000);
  return seconds < 120 ? `${seconds} s` : seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${Math.floor(seconds / 3600)} h`;
}

/** @param {number} seconds */
export function hoursAndMinutes(seconds) {
  const minutes = Math.round(seconds / 60);
  if (seconds > 0 && seconds < 60) {
    return `${Math.round(seconds)} s`;
  }
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

const NAMES = new Intl.Collator(undefined, { numeric: true });

/** @typedef {{sensor: string, bed: string, label?: string | null}} Named */

/** What a nurse calls a bed. @param {Named} named */
export const placeOf = ({ bed, label }) => label ?? bed;

/** The order of beds. @param {Named} a @param {Named} b */
export const byName = (a, b) => NAMES.compare(placeOf(a), placeOf(b)) || NAMES.compare(a.sensor, b.sensor);

const TIME = new Intl.DateTimeFormat(undefined, { hour: "2-digit", minute: "2-digit", second: "2-digit", hourCycle: "h23" });
const DAY = new Intl.DateTimeFormat(undefined, { day: "numeric", month: "short" });

/** The time of day, with the date unless it is today's. @param {Date} time */
export function clockTime(time) {
  return time.toDateString() === new Date().toDateString() ? TIME.format(time) : `${DAY.format(time)} ${TIME.format(time)}`;
}

const DATED = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short", hourCycle: "h23" });

/** For paper, where "today" means nothing. @param {string} time */
export const dateAndTime = (time) => DATED.format(new Date(time));
