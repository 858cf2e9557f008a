import { write } from "./dom.js";

/** Three pulses and two, twice over. */
const TEN_PULSES = [0, 0.22, 0.44, 0.88, 1.1, 1.8, 2.02, 2.24, 2.68, 2.9];

/**
 * The bursts that nurses know from other monitors: ten pulses for high priority, and three for medium. When each pulse
 * starts, its length, and how often the burst comes, are in seconds. The most urgent comes first.
 */
const BURSTS = {
  grave: { hertz: 523, starts: TEN_PULSES, length: 0.14, every: 5.6 },
  high: { hertz: 523, starts: TEN_PULSES, length: 0.14, every: 8 },
  medium: { hertz: 440, starts: [0, 0.38, 0.76], length: 0.2, every: 12 },
};

/** The pitch and four overtones, all under 4,000 Hz, so that the ear can tell where the sound comes from. */
const HARMONICS = [0, 1, 0.7, 0.6, 0.5, 0.4];
const RISE_SECONDS = 0.02;
const SILENCE_MS = { alarm: 120000, fault: 300000 };

/** The button changes its meaning when it is pressed, so the second half of a double tap is ignored. */
const DOUBLE_TAP_MS = 1000;

/** @typedef {keyof typeof BURSTS} Level */
/** @typedef {{key: string, level: Level, fault?: boolean}} Cause */

const LEVELS = /** @type {Level[]} */ (Object.keys(BURSTS));

/**
 * The alarm sound and its button. Silencing holds an alarm for two minutes and a fault for five; anything new sounds at
 * once. A browser plays nothing until the page has been touched, and the button says so.
 */
export class Sound {
  #audio = new AudioContext();
  #wave = new PeriodicWave(this.#audio, { imag: HARMONICS });
  #button;
  #isOn = false;
  #pressedAt = -Infinity;

  /** The last burst. @type {{level: Level, at: number, output: GainNode} | undefined} */
  #burst;

  /** @type {Cause[]} */
  #sounding = [];

  /** The causes that the last burst was played for. @type {Set<string>} */
  #announced = new Set();

  /** @type {Map<string, number>} */
  #silencedUntil = new Map();

  /** @param {HTMLElement} button */
  constructor(button) {
    this.#button = button;
    button.addEventListener("click", () => this.#press());
    document.addEventListener("click", () => this.#audio.resume());
  }

  /** @param {Cause[]} causes All that call for a sound now. @param {number} now */
  update(causes, now) {
    const standing = new Set(causes.map((cause) => cause.key));
    this.#silencedUntil = new Map([...this.#silencedUntil].filter(([key, until]) => standing.has(key) && until > now));
    const hasSounded = this.#sounding.length > 0;
    this.#sounding = causes.filter((cause) => !this.#silencedUntil.has(cause.key));
    this.#isOn = this.#audio.state === "running";
    const level = LEVELS.find((one) => this.#sounding.some((cause) => cause.level === one));
    if (level && this.#isOn && this.#isDue(level, now)) {
      this.#announced = new Set(this.#sounding.map((cause) => cause.key));
      this.#play(level, now);
    } else if (!level && hasSounded) {
      this.#announced.clear();
      this.#burst?.output.disconnect();
    }

    const silenced = this.#sounding.length === 0 && causes.length > 0;
    const label = silenced ? "Silenced: sound again" : causes.length > 0 ? "Silence" : "Test sound";
    this.#button.classList.toggle("off", !this.#isOn || silenced);
    write(this.#button, this.#isOn ? label : "Sound is off: turn on");
  }

  /**
   * Something more urgent cuts in. Something else that is new waits only for the burst that is playing.
   * @param {Level} level @param {number} now
   */
  #isDue(level, now) {
    if (!this.#burst || LEVELS.indexOf(level) < LEVELS.indexOf(this.#burst.level)) {
      return true;
    }
    const isNew = this.#sounding.some((cause) => cause.level === level && !this.#announced.has(cause.key));
    const playingSeconds = (BURSTS[this.#burst.level].starts.at(-1) ?? 0) + 0.5;
    return now - this.#burst.at >= 1000 * (isNew ? playingSeconds : BURSTS[level].every);
  }

  #press() {
    const now = performance.now();
    if (now - this.#pressedAt < DOUBLE_TAP_MS) {
      return;
    }
    this.#pressedAt = now;
    if (!this.#isOn || (this.#sounding.length === 0 && this.#silencedUntil.size === 0)) {
      this.#audio.resume().then(() => this.#sounding.length === 0 && this.#play("medium", now));
    } else if (this.#sounding.length === 0) {
      this.#silencedUntil.clear();
    } else {
      this.#sounding.forEach((cause) =>
        this.#silencedUntil.set(cause.key, now + SILENCE_MS[cause.fault ? "fault" : "alarm"]),
      );
    }
  }

  /** @param {Level} level @param {number} now */
  #play(level, now) {
    const { hertz, starts, length } = BURSTS[level];
    const output = new GainNode(this.#audio, { gain: level === "medium" ? 0.6 : 0.8 });
    output.connect(this.#audio.destination);
    this.#burst?.output.disconnect();
    this.#burst = { level, at: now, output };
    for (const start of starts) {
      const at = this.#audio.currentTime + RISE_SECONDS + start;
      const tone = new OscillatorNode(this.#audio, { periodicWave: this.#wave, frequency: hertz });
      const volume = new GainNode(this.#audio, { gain: 0 });
      volume.gain.setValueAtTime(0, at).linearRampToValueAtTime(1, at + RISE_SECONDS);
      volume.gain.setValueAtTime(1, at + length - RISE_SECONDS).linearRampToValueAtTime(0, at + length);
      tone.connect(volume).connect(output);
      tone.start(at);
      tone.stop(at + length);
    }
  }
}
