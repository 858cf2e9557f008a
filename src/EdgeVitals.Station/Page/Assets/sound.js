import { write } from "./dom.js";

/** When each beep starts, and how often the burst comes, in seconds. Faults and medium alarms sound alike. */
const BURSTS = {
  high: { hertz: 880, starts: [0, 0.2, 0.4, 0.85, 1.05], every: 4 },
  medium: { hertz: 587, starts: [0, 0.35, 0.7], every: 12 },
};
const BEEP_SECONDS = 0.16;
const SILENCE_MS = { alarm: 120000, fault: 300000 };

/** @typedef {{key: string, priority: "high" | "medium", fault?: boolean}} Cause */

/**
 * The alarm sound and its button. Silencing holds an alarm for two minutes and a fault for five; anything new sounds at
 * once.
 * A browser plays nothing until the page has been touched, and the button says so.
 */
export class Sound {
  #audio = new AudioContext();
  #button;
  #nextAt = { high: 0, medium: 0 };

  /** @type {Cause[]} */
  #sounding = [];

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
    const before = new Set(this.#sounding.map((cause) => cause.key));
    this.#sounding = causes.filter((cause) => !this.#silencedUntil.has(cause.key));

    const on = this.#audio.state === "running";
    const priority = this.#sounding.some((cause) => cause.priority === "high") ? "high" : "medium";
    if (priority === "medium" && this.#sounding.some((cause) => !before.has(cause.key))) {
      // Something new need not wait out the long pause, only the burst that may be playing.
      this.#nextAt.medium = Math.min(this.#nextAt.medium, now + 1000);
    }
    if (on && this.#sounding.length > 0 && now >= this.#nextAt[priority]) {
      this.#nextAt[priority] = now + BURSTS[priority].every * 1000;
      this.#play(priority);
    }

    const silenced = this.#sounding.length === 0 && causes.length > 0;
    this.#button.classList.toggle("off", !on || silenced);
    write(
      this.#button,
      !on ? "Sound is off: turn on" : silenced ? "Silenced: sound again" : causes.length > 0 ? "Silence" : "Test sound",
    );
  }

  #press() {
    if (this.#audio.state !== "running" || (this.#sounding.length === 0 && this.#silencedUntil.size === 0)) {
      this.#audio.resume().then(() => this.#sounding.length === 0 && this.#play("medium"));
    } else if (this.#sounding.length === 0) {
      this.#silencedUntil.clear();
    } else {
      this.#sounding.forEach((cause) =>
        this.#silencedUntil.set(cause.key, performance.now() + SILENCE_MS[cause.fault ? "fault" : "alarm"]),
      );
    }
  }

  /** @param {"high" | "medium"} priority */
  #play(priority) {
    const { hertz, starts } = BURSTS[priority];
    for (const start of starts) {
      const at = this.#audio.currentTime + 0.02 + start;
      const tone = new OscillatorNode(this.#audio, { type: "triangle", frequency: hertz });
      const volume = new GainNode(this.#audio, { gain: 0 });
      volume.gain.setValueAtTime(0, at).linearRampToValueAtTime(0.6, at + 0.02);
      volume.gain.setValueAtTime(0.6, at + BEEP_SECONDS - 0.03).linearRampToValueAtTime(0, at + BEEP_SECONDS);
      tone.connect(volume).connect(this.#audio.destination);
      tone.start(at);
      tone.stop(at + BEEP_SECONDS);
    }
  }
}
