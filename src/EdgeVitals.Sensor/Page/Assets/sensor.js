/** @import { SensorView } from "./sensor-types.js" */
import { BedCard } from "./bed-card.js";
import { arrange, find, make, say, show, write } from "./dom.js";
import { Link } from "./link.js";
import { Picture } from "./picture.js";
import { duration, plain, STALE_MS } from "./words.js";
import { ZoneEditor } from "./zone-editor.js";

const TICK_MS = 250;
const PROBLEMS = new Map([
  ["analysis_stalled", "Analysis has stopped. Restart the sensor."],
  ["no_camera", "No picture from the camera. Check its cable and camera.source."],
  ["no_broker", "No connection to the broker, so no alarm reaches the ward. Run edgevitals doctor."],
  ["broker_refuses", "The broker refuses this sensor's messages. Check its ACL."],
  ["storage_failing", "The disk is full or failing, so alarms would not survive a restart."],
]);

/** @type {Link<SensorView>} */
const link = new Link();
const picture = new Picture();
const editor = new ZoneEditor();

/** @type {Map<string, BedCard>} */
let cards = new Map();

/** @type {SensorView | undefined} */
let latest;

/** When the numbers that are shown were measured; null while none are. @type {number | null} */
let readAt = null;

/** @param {SensorView} view */
function showHealth({ health, version }) {
  /** @type {[string, string][]} */
  const facts = [
    ["Camera", `${health.fps.toFixed(1)} frames/s`],
    ["Frames dropped", String(health.frames_dropped)],
    ["Broker", health.problems.includes("no_broker") ? "Not connected" : "Connected"],
    ["Waiting to be sent", String(health.outbox_depth)],
    ["Processor", health.cpu_celsius == null ? "No thermometer" : `${Math.round(health.cpu_celsius)} °C`],
    ["Memory", `${Math.round(health.memory_bytes / 1e6)} MB`],
    ["Running for", duration(health.uptime_seconds * 1000)],
    ["Version", version],
  ];
  find(".facts").replaceChildren(
    ...facts.map(([name, value]) => {
      const fact = make("div", "");
      fact.append(make("dt", name), make("dd", value));
      return fact;
    }),
  );
}

/** @param {SensorView} view @param {number} madeAt */
function take(view, madeAt) {
  latest = view;
  write(find("#name"), view.health.sensor);
  write(find("title"), `${view.health.sensor} · EdgeVitals`);
  show(find("#simulated"), view.simulated);
  show(find("#preview"), view.preview);
  show(find("#no-preview"), !view.preview);
  find("main").classList.toggle("with-preview", view.preview);
  editor.configure(view.zones);
  showHealth(view);
  if (view.beds) {
    readAt = madeAt - view.age_ms;
    cards = new Map(view.beds.map(({ reading }) => [reading.bed, cards.get(reading.bed) ?? new BedCard(reading.bed)]));
    view.beds.forEach((snapshot) => cards.get(snapshot.reading.bed)?.show(snapshot));
    arrange(
      find("#beds"),
      [...cards.values()].map((card) => card.element),
    );
    picture.mark(view.beds, view.zones);
  }
  render();
}

function render() {
  if (readAt !== null && performance.now() - readAt > STALE_MS) {
    readAt = null;
    cards.forEach((card) => card.show(null));
  }
  const lost = link.fault;
  const problems = lost ? [] : (latest?.health.problems ?? []);
  const detail = (/** @type {string} */ problem) =>
    problem === "no_camera" && latest?.health.camera_fault ? ` (${latest.health.camera_fault})` : "";
  show(find("#link-lost"), lost !== "");
  write(find("#link-lost span"), lost);
  show(find("#health"), lost === "");
  say(
    find("#problems"),
    problems.map((problem) => (PROBLEMS.get(problem) ?? plain(problem)) + detail(problem)).join("\n"),
  );
  write(find("#verdict"), latest && !lost && problems.length === 0 ? "✓ Camera, broker and disk are working" : "");
  picture.want(Boolean(latest?.preview) && !lost && readAt !== null && !problems.includes("no_camera"));
}

setInterval(render, TICK_MS);
link.follow(() => "page/sensor", take);
