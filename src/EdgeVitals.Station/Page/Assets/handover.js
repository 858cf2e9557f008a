/** @import { HandoverBed, Spread } from "./station-types.js" */
import { isActive, titleOf } from "./alarms.js";
import { find, findAs, make, write } from "./dom.js";
import { describe } from "./event-log.js";
import { limitWords } from "./limits.js";
import { fetchJson, showPanel } from "./panel.js";
import {
  byName,
  clockTime,
  dateAndTime,
  exitWords,
  fallWords,
  hoursAndMinutes,
  placeOf,
  plain,
  presenceWords,
} from "./words.js";

const ACTIONS_SHOWN = 8;

/** An open handover is fetched again this often, so that the browser's own Print is never far behind. */
const REFRESH_MS = 20000;

const panel = find("#handover");
const shift = findAs(panel, "select", HTMLSelectElement);

/** @param {Spread} spread */
function rates({ min, median, max, coverage }) {
  const words =
    min == null || median == null || max == null
      ? "No reading"
      : `${Math.round(median)} (${Math.round(min)} to ${Math.round(max)})`;
  return [words, `Read ${Math.round(100 * coverage)}% of the time`];
}

/** @param {HandoverBed} bed */
function presentWords(bed) {
  if (bed.monitored) {
    return presenceWords(bed);
  }
  if (!bed.online) {
    return `NOT MONITORED: ${bed.retired ? "its sensor was retired" : "no readings"}`;
  }
  return `NOT MONITORED: ${bed.pulse?.status === "paused" ? "paused" : "nothing can be measured"}`;
}

/** @param {HandoverBed} bed @param {string} shiftStart */
function rowOf(bed, shiftStart) {
  const { from, raised, actions, ...spent } = bed.shift;
  const standing = bed.alarms.map((alarm) => `${titleOf(alarm)}${isActive(alarm) ? "" : ", acknowledged"}`);
  const limits = (/** @type {"pulse" | "breathing"} */ vital) =>
    bed.limits && `Limits ${limitWords(bed.limits, vital)}`;
  const cells = [
    [
      placeOf(bed),
      bed.sensor,
      [bed.admitted && "Admitted", bed.profile && plain(bed.profile)].filter(Boolean).join(", "),
      exitWords(bed.bed_exit),
      bed.simulated && "SIMULATED",
    ],
    [presentWords(bed), ...standing],
    [...rates(spent.pulse), limits("pulse")],
    [
      ...rates(spent.breathing),
      limits("breathing"),
      bed.no_breathing_seconds && `No breathing after ${bed.no_breathing_seconds} s`,
    ],
    [
      from !== shiftStart && `Since ${clockTime(new Date(from))}`,
      `In bed ${hoursAndMinutes(spent.in_bed_seconds)}`,
      `Out of bed ${hoursAndMinutes(spent.empty_seconds)}`,
      ...fallWords(spent),
      spent.unmonitored_seconds >= 60 && `Not monitored ${hoursAndMinutes(spent.unmonitored_seconds)}`,
    ],
    raised.length > 0
      ? raised.map(({ count, latest }) => `${count} × ${titleOf(latest)}, last at ${clockTime(new Date(latest.time))}`)
      : ["None raised"],
    [
      actions.length > ACTIONS_SHOWN && `${actions.length - ACTIONS_SHOWN} earlier, in the bed's history`,
      ...actions
        .slice(-ACTIONS_SHOWN)
        .map((entry) => `${clockTime(new Date(entry.time))} ${describe(entry).textContent}`),
    ],
  ];
  const row = make("tr", "");
  cells.forEach((lines, i) =>
    row
      .appendChild(make(i === 0 ? "th" : "td", ""))
      .append(...lines.filter(Boolean).map((line) => make("p", String(line)))),
  );
  return row;
}

/** @returns {Promise<boolean>} Whether the panel now shows the present. */
async function load() {
  const about = find(".about", panel);
  const rows = find("tbody", panel);
  const hours = shift.value;

  /** @type {{from: string, to: string, beds: HandoverBed[]} | null} */
  const report = await fetchJson(`api/v1/handover?hours=${hours}`);
  if (hours !== shift.value) {
    return false;
  }
  write(
    about,
    report
      ? `${dateAndTime(report.from)} to ${dateAndTime(report.to)}. Each rate is the median, with its range.`
      : "The report cannot be fetched.",
  );
  const beds = report?.beds.filter((bed) => !bed.face).sort(byName) ?? [];
  rows.replaceChildren(...beds.map((bed) => rowOf(bed, report?.from ?? "")));
  return report !== null;
}

export function openHandover() {
  write(find(".about", panel), "Fetching…");
  find("tbody", panel).replaceChildren();
  showPanel(panel);
  load();
}

shift.addEventListener("change", openHandover);
find("#print").addEventListener("click", async () => (await load()) && print());
setInterval(() => panel.hidden || load(), REFRESH_MS);
