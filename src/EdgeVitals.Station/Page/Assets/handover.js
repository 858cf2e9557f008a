/** @import { HandoverBed, Spread } from "./station-types.js" */
import { isActive, titleOf } from "./alarms.js";
import { find, findAs, make, write } from "./dom.js";
import { describe } from "./event-log.js";
import { limitWords } from "./limits.js";
import { fetchJson, showPanel } from "./panel.js";
import { byName, clockTime, hoursAndMinutes, plain, presenceWords } from "./words.js";

const ACTIONS_SHOWN = 8;
const DATED = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short", hourCycle: "h23" });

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
  if (!bed.online) {
    return "NOT MONITORED: no readings";
  }
  return bed.pulse?.status === "paused" ? "NOT MONITORED: paused" : presenceWords(bed);
}

/** @param {HandoverBed} bed @param {string} shiftStart */
function rowOf(bed, shiftStart) {
  const { from, raised, actions, ...spent } = bed.shift;
  const standing = bed.alarms.map((alarm) => `${titleOf(alarm)}${isActive(alarm) ? "" : ", acknowledged"}`);
  const limits = (/** @type {"pulse" | "breathing"} */ vital) =>
    bed.limits && `Limits ${limitWords(bed.limits, vital)}`;
  const cells = [
    [
      bed.bed,
      bed.sensor,
      [bed.admitted && "Admitted", bed.profile && plain(bed.profile)].filter(Boolean).join(", "),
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

export async function openHandover() {
  const about = find(".about", panel);
  const rows = find("tbody", panel);
  const hours = shift.value;
  write(about, "Fetching…");
  rows.replaceChildren();
  showPanel(panel);

  /** @type {{from: string, to: string, beds: HandoverBed[]} | null} */
  const report = await fetchJson(`api/v1/handover?hours=${hours}`);
  if (!report) {
    write(about, "The report cannot be fetched.");
  } else if (hours === shift.value) {
    write(
      about,
      `${DATED.format(new Date(report.from))} to ${DATED.format(new Date(report.to))}. ` +
        "Each rate is the median, with its range.",
    );
    rows.replaceChildren(...report.beds.sort(byName).map((bed) => rowOf(bed, report.from)));
  }
}

shift.addEventListener("change", openHandover);
find("#print").addEventListener("click", () => print());
