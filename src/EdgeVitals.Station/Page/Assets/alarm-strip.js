/** @import { AlarmEvent } from "./message-types.js" */
/** @import { BedRow } from "./station-types.js" */
import { causeOf, isActive, isNoBreathing, priorityOf, sounds, titleOf } from "./alarms.js";
import { copyOf, find, findAs, say, show, write } from "./dom.js";
import { clockTime, plain } from "./words.js";

const REPLY_MS = 15000;

/** One standing alarm. It turns to acknowledged only when the sensor says so. */
export class AlarmStrip {
  element = copyOf("#alarm");

  /** @param {BedRow} row @param {AlarmEvent} alarm */
  constructor(row, alarm) {
    const active = isActive(alarm);
    const button = findAs(this.element, "button", HTMLButtonElement);
    const time = clockTime(new Date(alarm.time));
    const figures = alarm.value == null || alarm.limit == null || isNoBreathing(alarm) ? "" : `Was ${Math.round(alarm.value)}, limit ${alarm.limit}`;
    this.element.classList.add(priorityOf(alarm), active ? "active" : "acknowledged");
    write(find("strong", this.element), titleOf(alarm));
    const urgency = alarm.advisory ? "Advisory" : `${plain(priorityOf(alarm))} priority`;
    const state = active ? "," : `. ✓ Acknowledged${alarm.by ? ` by ${alarm.by}` : ""}`;
    write(find(".detail", this.element), [`${urgency}${state} ${time}`, figures, causeOf(alarm)].filter(Boolean).join("\n"));
    show(button, sounds(alarm) && !row.commands_off);
    say(find(".trouble", this.element), sounds(alarm) && row.commands_off ? "This sensor cannot be acknowledged from here." : "");
    button.addEventListener("click", (event) => {
      // The second click of a double click may find the bed's next alarm under it.
      if (event.detail <= 1) {
        this.#acknowledge(button, { sensor: row.sensor, bed: row.bed, alarm: alarm.alarm, event: alarm.id });
      }
    });
  }

  /** @param {HTMLButtonElement} button @param {{sensor: string, bed: string, alarm: string, event: string}} which */
  async #acknowledge(button, which) {
    const trouble = find(".trouble", this.element);
    button.disabled = true;
    say(trouble, "");
    try {
      const response = await fetch("page/acknowledge", {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        body: JSON.stringify(which),
        signal: AbortSignal.timeout(REPLY_MS),
      });
      say(trouble, response.ok ? "" : `Not acknowledged: ${await response.text()}`);
    } catch {
      say(trouble, "Not acknowledged: no link to the station");
    }
    button.disabled = false;
  }
}
