/** @import { Fault } from "./station-types.js" */
/** @import { Content } from "./strip.js" */
/** @import { Tile } from "./tile.js" */
import { arrange, find, show, write } from "./dom.js";
import { ofAlarm, ofFault, Strip } from "./strip.js";

/**
 * After a tap the list keeps its order for this long. And when a place gets another button, that takes no tap for as
 * long, since the finger was aimed at the one before.
 */
const STEADY_MS = 1500;

/** The whole list covers the beds, so it closes by itself. */
const OPEN_MS = 30000;

const box = find("#alarm-box");
const list = find("#alarms");
const more = find("#more");
let tappedAt = -Infinity;
let drawnAt = -Infinity;
let openedAt = -Infinity;

/** By their keys, in the order in which they are shown. @type {Map<string, Strip>} */
let strips = new Map();

/**
 * For each place in the list: the last button that was there, and when.
 * @type {{button: string, seenAt: number, lockedUntil: number}[]}
 */
const places = [];

/** @param {Content} content @param {number} index @param {number} now */
function isLocked({ action }, index, now) {
  const before = places[index];
  if (!action) {
    return false;
  }
  const button = JSON.stringify(action.body);

  // Counted back from the last drawing, which on a busy screen may have stood for seconds.
  const hasTakenOver = before !== undefined && before.button !== button && drawnAt - before.seenAt < STEADY_MS;
  const lockedUntil = hasTakenOver ? now + STEADY_MS : (before?.lockedUntil ?? -Infinity);
  places[index] = { button, seenAt: now, lockedUntil };
  return now < lockedUntil;
}

/** @param {Content[]} contents @param {number} now */
function inOrder(contents, now) {
  const keys = [...strips.keys()];
  const isSteady = now - tappedAt < STEADY_MS && contents.every(({ key }) => strips.has(key));
  return contents.sort((a, b) => (isSteady ? keys.indexOf(a.key) - keys.indexOf(b.key) : a.rank - b.rank));
}

/** @param {Content[]} hidden */
function wordsFor(hidden) {
  const count = (/** @type {Content["level"]} */ level) => hidden.filter((content) => content.level === level).length;
  const faults = hidden.filter((content) => content.level === "fault");
  return [
    count("high") > 0 && `!!! ${count("high")} high`,
    faults.length === 1 && `${faults[0]?.place} ${faults[0]?.title}`,
    faults.length > 1 && `${faults.length} faults`,
    count("medium") > 0 && `!! ${count("medium")} medium`,
    count("answered") > 0 && `${count("answered")} acknowledged`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** The strips that have no room make way for a button that counts them. The first always shows. */
function fit() {
  const all = [...strips.values()];
  const isOpen = box.classList.contains("open");
  const bottom = list.getBoundingClientRect().bottom + 1;
  const overflows = !isOpen && all.slice(1).some(({ element }) => element.getBoundingClientRect().bottom > bottom);
  show(more, isOpen || overflows);
  const corner = more.getBoundingClientRect();
  const first = all.findIndex(({ element }, index) => {
    const place = element.getBoundingClientRect();
    const isCovered = place.bottom > corner.top + 1 && place.right > corner.left + 1;
    return overflows && index > 0 && (place.bottom > bottom || isCovered);
  });
  const hidden = first < 0 ? [] : all.slice(first).map((strip) => strip.content);
  all.forEach(({ element }, index) => element.classList.toggle("beyond", first >= 0 && index >= first));
  write(find("strong", more), isOpen ? "Show fewer" : `${hidden.length} more`);
  write(find("span", more), wordsFor(hidden));
  more.className = [...new Set(hidden.map((content) => `has-${content.level}`))].join(" ");
  more.ariaExpanded = String(isOpen);
}

/** @param {boolean} isOpen */
function setOpen(isOpen) {
  box.classList.toggle("open", isOpen);
  openedAt = performance.now();
  list.scrollTop = 0;

  // Another strip now lies where this button was.
  places.forEach((place) => (place.lockedUntil = openedAt + STEADY_MS / 2));
  fit();
}

/**
 * Lists what calls for someone, the most urgent first. An advisory shows on its tile alone.
 * @param {Tile[]} beds @param {Fault[]} faults @param {number} now
 */
export function listAlarms(beds, faults, now) {
  const alarms = beds.flatMap(({ row }) =>
    row.alarms.filter((alarm) => !alarm.advisory).map((alarm) => ofAlarm(row, alarm)),
  );
  const contents = inOrder([...alarms, ...faults.map(ofFault)], now);
  const before = strips;
  const orderBefore = String([...before.keys()]);
  strips = new Map();
  let hasChanged = false;
  for (const [index, content] of contents.entries()) {
    const strip = before.get(content.key) ?? new Strip(content, () => (tappedAt = openedAt = performance.now()));
    strips.set(content.key, strip);
    hasChanged = strip.show(content, isLocked(content, index, now)) || hasChanged;
  }
  drawnAt = now;
  if (hasChanged || orderBefore !== String([...strips.keys()])) {
    arrange(
      list,
      [...strips.values()].map((strip) => strip.element),
    );
    fit();
  }

  // A list that was left scrolled must not hide a new worst alarm.
  if (contents[0] && contents[0].key !== before.keys().next().value) {
    list.scrollTop = 0;
  }
  if (box.classList.contains("open") && (now - openedAt > OPEN_MS || strips.size === 0)) {
    setOpen(false);
  }
}

more.addEventListener("click", () => setOpen(!box.classList.contains("open")));
addEventListener("resize", fit);

// A refusal makes its strip taller.
new MutationObserver((changes) => {
  if (changes.some(({ target }) => target instanceof Element && target.matches(".trouble"))) {
    fit();
  }
}).observe(list, { subtree: true, childList: true });
