/** @import { Agreement, BedSnapshot } from "./sensor-types.js" */
/** @import { AlarmEvent, Rate } from "./message-types.js" */
import { causeOf, isActive, priorityOf, titleOf } from "./alarms.js";
import { copyOf, find, findAs, make, say, write, writeRate } from "./dom.js";
import { presenceWords, statusWords } from "./words.js";

/** @param {number} bpm */
const signed = (bpm) => `${bpm < 0 ? "−" : "+"}${Math.abs(bpm).toFixed(1)}`;

/** @param {Rate} clip @param {Agreement | null} agreement */
function oximeterWords(clip, agreement) {
  const rate =
    clip.bpm == null ? statusWords(clip.status).toLowerCase().replace("…", "") : `${Math.round(clip.bpm)} bpm`;
  const now = `Oximeter: ${rate}.`;
  if (agreement?.bias == null || agreement.loa_low == null || agreement.loa_high == null) {
    return now;
  }
  return (
    `${now} The camera differs by ${signed(agreement.bias)} bpm over ${agreement.pairs} s ` +
    `(95% limits ${signed(agreement.loa_low)} to ${signed(agreement.loa_high)}).` +
    (agreement.learnt ? " Calibrated." : "")
  );
}

/** @param {AlarmEvent} alarm */
function alarmWords(alarm) {
  const urgency = alarm.advisory ? "advisory" : `${priorityOf(alarm)} priority`;
  const state = isActive(alarm) ? "" : `, acknowledged${alarm.by ? ` by ${alarm.by}` : ""}`;
  return [`${titleOf(alarm)}: ${urgency}${state}`, causeOf(alarm)].filter(Boolean).join(". ");
}

/** One bed on the sensor's page. */
export class BedCard {
  element = copyOf("#bed");
  #waveform = findAs(this.element, ".waveform path", SVGPathElement);
  #spectrum = findAs(this.element, ".spectrum path", SVGPathElement);

  /** @param {string} bed */
  constructor(bed) {
    write(find("h2", this.element), bed);
  }

  /** @param {BedSnapshot | null} snapshot Null once the last one is too old to show. */
  show(snapshot) {
    for (const name of /** @type {const} */ (["pulse", "breathing"])) {
      const rate = snapshot?.reading[name];
      writeRate(find(`.rates .${name} .number`, this.element), rate?.bpm);
      say(
        find(`.rates .${name} .why`, this.element),
        rate ? statusWords(rate.status, snapshot?.reading.presence) : "No readings",
      );
    }
    const seen = [
      snapshot && presenceWords(snapshot.reading),
      snapshot?.face && `Face ${snapshot.face_width_pixels} pixels wide`,
      snapshot?.brightness && `Light ${snapshot.brightness} of 255`,
    ];
    write(find(".seen", this.element), seen.filter(Boolean).join(" · "));
    say(
      find(".oximeter", this.element),
      snapshot?.reading.oximeter ? oximeterWords(snapshot.reading.oximeter, snapshot.agreement) : "",
    );
    find(".signals", this.element).classList.toggle("unsure", snapshot?.reading.pulse.bpm == null);
    this.#showNotes(snapshot);
    this.#drawWaveform(snapshot?.waveform ?? [], snapshot?.waveform_hz ?? 0);

    const start = snapshot?.spectrum_start_bpm ?? 0;
    const powers = snapshot?.spectrum.map((power, i) => `L${start + i} ${-power}`) ?? [];
    this.#spectrum.setAttribute("d", powers.length > 0 ? `M${start} 0${powers.join("")}V0` : "");
  }

  /** @param {BedSnapshot | null} snapshot */
  #showNotes(snapshot) {
    const disagreement = "Camera and oximeter disagree: one of them is wrong, or the clip is on someone else.";
    const notes = [
      ...(snapshot?.alarms ?? []).map((alarm) => make("li", alarmWords(alarm), priorityOf(alarm))),
      ...[...(snapshot?.advice ?? []), ...(snapshot?.agreement?.disagreeing ? [disagreement] : [])].map((text) =>
        make("li", text),
      ),
    ];
    find(".notes", this.element).replaceChildren(...notes);
  }

  /**
   * The newest second starts beyond the right edge and slides in until the next arrives. @param {number[]} samples
   * @param {number} hz
   */
  #drawWaveform(samples, hz) {
    const across = samples.length - 1 - hz;
    if (across <= 0) {
      this.#waveform.setAttribute("d", "");
      return;
    }
    this.#waveform.setAttribute(
      "d",
      samples.map((value, i) => `${i ? "L" : "M"}${((i - hz) / across).toFixed(4)} ${-value}`).join(""),
    );
    write(find(".from", this.element), `${Math.round(across / hz)} s ago`);
    if (!matchMedia("(prefers-reduced-motion)").matches) {
      this.#waveform.animate({ transform: [`translateX(${hz / across}px)`, "none"] }, 1000);
    }
  }
}
