// How many alarms each bed had in a period, and how soon they were answered.
/** @import { ReportRow } from "./station-types.js" */
import { find, findAs, make, write } from "./dom.js";
import { fetchJson, showPanel } from "./panel.js";
import { byName, counted, dateAndTime, duration, placeOf, plain } from "./words.js";

const DAY_MS = 86400000;

const panel = find("#report");
const from = findAs(panel, "[name=from]", HTMLInputElement);
const to = findAs(panel, "[name=to]", HTMLInputElement);
let latestRequest = 0;

/** @param {number | null} seconds */
const waitWords = (seconds) => (seconds === null ? "–" : duration(1000 * seconds));

/** @param {ReportRow} row */
function lineOf(row) {
  const cells = [
    `${row.sensor}${row.simulated ? ", SIMULATED" : ""}`,
    `${row.priority === "high" ? "!!!" : "!!"} ${plain(row.title)}`,
    row.count,
    row.answered,
    waitWords(row.median_seconds_to_answer),
    waitWords(row.longest_seconds_to_answer),
  ];
  const line = make("tr", "");
  line.append(make("th", placeOf(row)), ...cells.map((cell) => make("td", String(cell))));
  return line;
}

async function load() {
  const request = ++latestRequest;
  const about = find(".about", panel);
  const bounds = [from, to].filter(({ value }) => value !== "");
  const query = new URLSearchParams(bounds.map(({ name, value }) => [name, new Date(value).toISOString()]));
  findAs(panel, "a", HTMLAnchorElement).href = `api/v1/report.csv?${query}`;
  write(about, "Fetching…");
  find("tbody", panel).replaceChildren();

  /** @type {{from: string, to: string, rows: ReportRow[], event_gaps: number} | null} */
  const report = await fetchJson(`api/v1/report?${query}`);
  if (request !== latestRequest) {
    return;
  }
  if (!report) {
    write(about, "The report cannot be fetched. Is the start before the end?");
    return;
  }
  const total = report.rows.reduce((sum, row) => sum + row.count, 0);
  const caveat = report.event_gaps > 0 ? " Some events never arrived, so there may have been more." : "";
  write(about, `${counted(total, "alarm")}, ${dateAndTime(report.from)} to ${dateAndTime(report.to)}.${caveat}`);
  find("tbody", panel).replaceChildren(...report.rows.sort(byName).map(lineOf));
}

/** It opens on the last 24 hours. */
export function openReport() {
  const start = new Date(Date.now() - DAY_MS);
  from.value = new Date(start.getTime() - 60000 * start.getTimezoneOffset()).toISOString().slice(0, 16);
  to.value = "";
  showPanel(panel);
  load();
}

[from, to].forEach((field) => field.addEventListener("change", load));
