/** @import { History } from "./station-types.js" */
/** @import { Stretch } from "./stretches.js" */
/** @import { Tile } from "./tile.js" */
import { copyOf, find, findAs, make, write } from "./dom.js";
import { describe } from "./event-log.js";
import { nearestLimits } from "./limits.js";
import { fetchJson } from "./panel.js";
import { alarmSpans, gaps, presences, silences } from "./stretches.js";
import { Trend, WIDTH } from "./trend.js";
import { clockTime, fallWords, hoursAndMinutes, plain } from "./words.js";

const RANGES = new Map([
  ["1 h", 1],
  ["4 h", 4],
  ["12 h", 12],
  ["24 h", 24],
  ["3 days", 72],
  ["7 days", 168],
]);
const HOUR_MS = 3600000;
const LISTED = 300;

/** In the units of the plot, so that a short alarm shows in a week too. */
const LEAST_BAR = 20;
const VITALS = /** @type {const} */ (["pulse", "breathing"]);
const SVG = "http://www.w3.org/2000/svg";

const card = find("#history");
let hours = 12;
let latestRequest = 0;

/** How far the station's clock is ahead of this screen's. */
let clockLeadMs = 0;

/** @type {Tile | undefined} */
let bed;

/** @param {string} label @param {Stretch[]} stretches @param {number} start @param {number} end */
function band(label, stretches, start, end) {
  const element = copyOf("#band");
  const plot = findAs(element, "svg", SVGSVGElement);
  const x = (/** @type {number} */ time) => (WIDTH * (time - start)) / (end - start);
  write(find(".label", element), label);
  plot.setAttribute("aria-label", label);
  for (const stretch of stretches) {
    const bar = plot.appendChild(document.createElementNS(SVG, "rect"));
    const width = Math.max(LEAST_BAR, x(stretch.end) - x(stretch.start));
    const shape = { x: Math.min(x(stretch.start), WIDTH - width), width, height: 10, class: stretch.kind };
    Object.entries(shape).forEach(([name, value]) => bar.setAttribute(name, String(value)));
    write(bar.appendChild(document.createElementNS(SVG, "title")), stretch.words);
  }
  return element;
}

/** @param {History} history @param {Tile} tile */
function charts(history, tile) {
  const end = Date.parse(history.to);
  const start = end - hours * HOUR_MS;
  const axis = make("div", "", "axis");
  axis
    .appendChild(make("div", ""))
    .append(...[start, (start + end) / 2, end].map((time) => make("time", clockTime(new Date(time)))));
  const ofVitals = VITALS.flatMap((vital) => {
    const trend = new Trend(vital);
    const points = history.trends.map((minute) => ({ ...minute[vital], age: (end - Date.parse(minute.time)) / 1000 }));
    trend.draw(points, (end - start) / 1000, nearestLimits(tile.setup?.limits, vital));
    const section = make("section", "", vital);
    section.append(make("h4", plain(vital), "label"), trend.element);
    return [section, band("Gaps", [...gaps(history, vital), ...silences(history)], start, end)];
  });
  return [
    ...ofVitals,
    band("In bed", presences(history), start, end),
    band("Alarms", alarmSpans(history), start, end),
    axis,
  ];
}

/** The latest first. @param {string} selector @param {{time: number, words: HTMLElement}[]} lines */
function list(selector, lines) {
  const items = lines
    .sort((a, b) => a.time - b.time)
    .slice(-LISTED)
    .reverse()
    .map(({ time, words }) => {
      const item = make("li", "");
      item.append(make("time", clockTime(new Date(time))), words);
      return item;
    });
  find(selector).replaceChildren(
    ...items,
    ...(lines.length > LISTED ? [make("li", `${lines.length - LISTED} earlier ones are in the CSV.`)] : []),
  );
}

/** @param {History} history @param {Tile} tile */
function draw(history, tile) {
  const total = (/** @type {"in_bed_seconds" | "empty_seconds"} */ field) =>
    hoursAndMinutes(history.trends.reduce((sum, minute) => sum + (minute[field] ?? 0), 0));
  find(".totals", card).replaceChildren(
    make("span", `Since ${clockTime(new Date(history.from))}`),
    make("span", `In bed ${total("in_bed_seconds")}`, "in_bed"),
    make("span", `Out of bed ${total("empty_seconds")}`, "empty"),
    ...fallWords(history).map((words) => make("span", words)),
  );
  find(".charts", card).replaceChildren(...charts(history, tile));
  const missing = [...VITALS.flatMap((vital) => gaps(history, vital)), ...silences(history)];
  list(
    "#gaps",
    missing.map(({ start, end, words }) => ({
      time: start,
      words: make("p", `${words} (${hoursAndMinutes((end - start) / 1000)})`),
    })),
  );
  list(
    "#happened",
    history.log.map((entry) => ({ time: Date.parse(entry.time), words: describe(entry) })),
  );
}

/** @param {string} words Stand in the history's place. */
export function clearHistory(words) {
  write(find(".totals", card), words);
  [".charts", "#gaps", "#happened"].forEach((selector) => find(selector, card).replaceChildren());
}

/** @param {Tile} tile @param {boolean} mayRetry */
export async function showHistory(tile, mayRetry = true) {
  bed = tile;
  const request = ++latestRequest;
  const path = `api/v1/beds/${encodeURIComponent(tile.row.sensor)}/${encodeURIComponent(tile.row.bed)}/history`;
  const query = `?from=${new Date(Date.now() + clockLeadMs - hours * HOUR_MS).toISOString()}`;
  findAs(card, "#csv", HTMLAnchorElement).href = `${path}.csv`;
  card
    .querySelectorAll(".ranges button")
    .forEach((button) => button.setAttribute("aria-pressed", String(RANGES.get(button.textContent) === hours)));

  /** @type {History | null} */
  const history = await fetchJson(path + query);
  if (request !== latestRequest) {
    return;
  }
  if (!history) {
    clearHistory("The history cannot be fetched.");
    return;
  }
  const lead = Date.parse(history.to) - Date.now();
  if (mayRetry && Math.abs(lead - clockLeadMs) > 60000) {
    clockLeadMs = lead;
    await showHistory(tile, false);
  } else {
    draw(history, tile);
  }
}

for (const [label, span] of RANGES) {
  find(".ranges", card)
    .appendChild(make("button", label))
    .addEventListener("click", () => {
      hours = span;
      if (bed) {
        showHistory(bed);
      }
    });
}
