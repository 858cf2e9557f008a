// Turns a history into stretches of time, for its bands and its list of gaps.
/** @import { History, Minute } from "./station-types.js" */
import { priorityOf, titleOf } from "./alarms.js";
import { plain, presenceWords, statusWords } from "./words.js";

/** @typedef {{start: number, end: number, kind: string, words: string}} Stretch */

/** Minutes this close follow each other. */
const JOIN_MS = 5000;

/** The minute that is running has not been sent yet. */
const UNSENT_MS = 75000;

/** A minute with a number in less than this share of its seconds is a gap. */
const LEAST_COVERAGE = 0.5;

/** @param {Minute} minute */
function spanOf(minute) {
  const end = Date.parse(minute.time);
  return { start: end - minute.seconds * 1000, end };
}

/** @param {Stretch[]} stretches In the order of time. */
function joined(stretches) {
  /** @type {Stretch[]} */
  const all = [];
  for (const stretch of stretches) {
    const last = all.at(-1);
    if (last?.words === stretch.words && stretch.start - last.end < JOIN_MS) {
      last.end = stretch.end;
    } else {
      all.push({ ...stretch });
    }
  }
  return all;
}

/** Where the station has no minute at all. @param {History} history @returns {Stretch[]} */
export function silences(history) {
  const now = Date.parse(history.to) - UNSENT_MS;
  const spans = [...history.trends.map(spanOf), { start: now, end: now }];
  return spans
    .map(({ start }, i) => ({
      start: spans[i - 1]?.end ?? Date.parse(history.from),
      end: start,
      kind: "gap",
      words: "Nothing from the sensor",
    }))
    .filter(({ start, end }) => end - start > JOIN_MS);
}

/** @param {History} history @param {"pulse" | "breathing"} vital */
export function gaps(history, vital) {
  return joined(
    history.trends
      .filter((minute) => minute[vital].coverage < LEAST_COVERAGE)
      .map((minute) => {
        const reason = minute[`${vital}_gap`];
        return {
          ...spanOf(minute),
          kind: "gap",
          words: `${plain(vital)} not read: ${reason ? statusWords(reason, presenceOf(minute)) : "no reason given"}`,
        };
      }),
  );
}

/** What held for most of it. @param {Minute} minute */
function presenceOf({ seconds, in_bed_seconds: inBed = 0, empty_seconds: empty = 0 }) {
  if (2 * (inBed + empty) < seconds) {
    return "unknown";
  }
  return inBed >= empty ? "in_bed" : "empty";
}

/** @param {History} history */
export function presences(history) {
  return joined(
    history.trends.map((minute) => ({
      ...spanOf(minute),
      kind: presenceOf(minute),
      words: presenceWords({ presence: presenceOf(minute) }),
    })),
  );
}

/**
 * From each event to the next of its alarm. High ones come last, so that they are drawn on top. @param {History}
 * history
 */
export function alarmSpans(history) {
  /** @type {Map<string, Stretch>} */
  const open = new Map();
  /** @type {Stretch[]} */
  const all = [];
  for (const { time, event } of history.log) {
    if (!event) {
      continue;
    }
    const stretch = {
      start: Date.parse(time),
      end: Date.parse(history.to),
      kind: priorityOf(event),
      words: titleOf(event),
    };
    const before = open.get(event.alarm);
    if (before) {
      before.end = stretch.start;
    } else if (event.state !== "active") {
      all.push({ ...stretch, start: Date.parse(history.from), end: stretch.start });
    }
    open.set(event.alarm, stretch);
    all.push(...(event.state === "cleared" ? [] : [stretch]));
  }
  return ["medium", "high"].flatMap((priority) => all.filter((stretch) => stretch.kind === priority));
}
