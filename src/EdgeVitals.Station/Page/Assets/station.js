/** @import { BoardView } from "./station-types.js" */
/** @import { Cause } from "./sound.js" */
import { showAccount } from "./actions.js";
import { listAlarms } from "./alarm-list.js";
import { priorityOf, sounds } from "./alarms.js";
import { openBed, renderBed } from "./bed-panel.js";
import { arrange, find, make, show, write } from "./dom.js";
import { addToLog } from "./event-log.js";
import { openHandover } from "./handover.js";
import { Link } from "./link.js";
import { showPager } from "./pager-test.js";
import { setHash } from "./panel.js";
import { openReport } from "./report.js";
import { Sound } from "./sound.js";
import { Tile } from "./tile.js";
import { byName, clockTime, counted } from "./words.js";

const TICK_MS = 250;

/** The rows of beds that a wide screen shows without scrolling. */
const MOST_ROWS = 4;

/** The page finds these faults by itself, so that they sound even if the station fails to list them. */
const SEEN_FROM_HERE = ["sensor_silent", "broker_lost"];

/** @type {Link<BoardView>} */
const link = new Link();
const sound = new Sound(find("#sound"));

/** In the order of their names. @type {Map<string, Tile>} */
let tiles = new Map();

/** @type {BoardView | undefined} */
let board;

/** @type {string[]} */
let offline = [];
let renderedAt = -Infinity;

/** @param {BoardView} view @param {number} madeAt */
function take(view, madeAt) {
  const known = tiles;
  let added = view.whole;
  tiles = view.whole ? new Map() : known;
  for (const row of view.beds) {
    const key = `${row.sensor}/${row.bed}`;
    const tile = known.get(key) ?? new Tile(row, openBed);
    added ||= !known.has(key);
    tiles.set(key, tile);
    tile.take(row, madeAt);
  }
  if (added) {
    tiles = new Map([...tiles].sort(([, a], [, b]) => byName(a.row, b.row)));
  }
  addToLog(view.log, view.whole, ({ sensor, bed }) => tiles.get(`${sensor}/${bed}`)?.row.label);
  showAccount(view.has_accounts, view.user);
  showPager(view.has_pager);
  if (String(view.notices) !== String(board?.notices)) {
    find("#notices").replaceChildren(...view.notices.map((notice) => make("li", notice)));
  }
  offline = view.offline ?? offline;
  board = view;
  render();
}

/** @param {string} selector @param {string} text Empty hides it. */
function banner(selector, text) {
  show(find(selector), text !== "");
  write(find(`${selector} span`), text);
}

/** @param {Tile[]} beds @param {boolean} blind */
function summarise(beds, blind) {
  const alarms = beds.flatMap((tile) => tile.row.alarms).filter((alarm) => !alarm.advisory);
  const high = alarms.filter((alarm) => sounds(alarm) && priorityOf(alarm) === "high").length;
  const medium = alarms.filter(sounds).length - high;
  const acknowledged = alarms.length - high - medium;
  const faces = beds.filter(({ row }) => row.face).length;
  const unwatched = beds.filter((tile) => !tile.row.face && (blind || !tile.monitored)).length;
  const faults = offline.length + (board?.faults.length ?? 0);
  const rest = [
    counted(beds.length - faces, "bed"),
    faces > 0 && counted(faces, "face"),
    unwatched > 0 && `${unwatched} not monitored`,
    acknowledged > 0 && `${acknowledged} acknowledged`,
    alarms.length + unwatched + faults === 0 && beds.length > 0 && "no alarms",
  ];
  const parts = [
    ...(high > 0 ? [make("span", `!!! ${high} high`, "high")] : []),
    ...(medium > 0 ? [make("span", `!! ${medium} medium`, "medium")] : []),
    make("span", rest.filter(Boolean).join(" · "), "quiet"),
  ];
  const summary = find("#summary");
  if (summary.textContent !== parts.map((part) => part.textContent).join("")) {
    summary.replaceChildren(...parts);
  }
  const sounding = high + medium > 0 ? `${counted(high + medium, "alarm")} · ` : "";
  const title = `${blind ? "NO CONNECTION · " : sounding}Nurse station · EdgeVitals`;
  write(find("title"), title);
}

/** @param {Tile[]} beds @param {boolean} blind @returns {Cause[]} */
function causes(beds, blind) {
  const faults = [
    ...(blind ? ["station"] : []),
    ...offline.map((sensor) => `offline/${sensor}`),
    ...(board?.faults ?? []).filter(({ kind }) => !SEEN_FROM_HERE.includes(kind)).map(({ key }) => key),
    ...beds
      .filter((tile) => tile.unwatched && (tile.row.clash || !tile.row.offline))
      .map(({ row }) => `stale/${row.sensor}/${row.bed}`),
  ];
  return [
    ...faults.map((key) => /** @type {Cause} */ ({ key, level: "medium", fault: true })),
    ...beds.flatMap(({ row }) =>
      row.alarms.filter(sounds).map((alarm) => {
        const level = alarm.grave ? "grave" : priorityOf(alarm);
        return /** @type {Cause} */ ({ key: `alarm/${row.sensor}/${alarm.id}`, level });
      }),
    ),
  ];
}

/** As few as let all of up to 32 beds fit a wide screen. @param {number} beds */
function columnsFor(beds) {
  if (beds <= 8) {
    return 4;
  }
  return beds <= 18 ? 6 : 8;
}

function render() {
  const now = (renderedAt = performance.now());
  const linkFault = link.fault;
  const brokerFault = linkFault ? "" : (board?.health.broker_fault ?? "");
  const blind = linkFault !== "" || brokerFault !== "";
  tiles.forEach((tile) => tile.render(now, blind));
  const beds = [...tiles.values()].filter((tile) => tile.visible);
  const columns = columnsFor(beds.length);
  find("#beds").style.setProperty("--columns", String(columns));
  find("#beds").style.setProperty("--rows", String(Math.min(MOST_ROWS, Math.ceil(beds.length / columns)) || 1));
  arrange(
    find("#beds"),
    beds.map((tile) => tile.element),
  );
  listAlarms(beds, board?.faults ?? [], now);
  renderBed(beds, now);
  show(find("#no-beds"), beds.length === 0 && board !== undefined && !blind);

  document.body.classList.toggle("blind", blind);
  banner("#link-lost", linkFault);
  banner("#broker-lost", brokerFault && `(${brokerFault})`);

  summarise(beds, blind);
  sound.update(causes(beds, blind), now);
  write(find("#clock"), clockTime(new Date()));
  write(
    find("#skipped"),
    board?.health.skipped ? `Skipped as malformed or too large: ${counted(board.health.skipped, "message")}.` : "",
  );
}

/** Kept in the address, so that a bookmark or a kiosk can open it dimmed. */
function showNight() {
  const night = location.hash === "#night";
  document.documentElement.classList.toggle("night", night);
  find("#night").setAttribute("aria-pressed", String(night));
}

/** Browsers grant this only on loopback or HTTPS, and take it back whenever the page is hidden. */
function stayAwake() {
  if ("wakeLock" in navigator && !document.hidden) {
    navigator.wakeLock.request().catch(console.warn);
  }
}

find("#night").addEventListener("click", () => {
  setHash(location.hash === "#night" ? "#day" : "#night");
  showNight();
});
find("#open-report").addEventListener("click", openReport);
find("#open-handover").addEventListener("click", openHandover);
addEventListener("hashchange", showNight);
document.addEventListener("visibilitychange", stayAwake);
showNight();
stayAwake();
setInterval(() => performance.now() - renderedAt >= TICK_MS && render(), TICK_MS / 2);
link.follow(() => (board ? `page/board?run=${board.run}&since=${board.version}` : "page/board"), take);
