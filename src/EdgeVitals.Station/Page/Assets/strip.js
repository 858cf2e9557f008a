/** @import { BedRow, Fault, ShownAlarm } from "./station-types.js" */
import { act, failureWords } from "./actions.js";
import { causeOf, isActive, isNoBreathing, priorityOf, sounds } from "./alarms.js";
import { copyOf, find, say, write } from "./dom.js";
import { headingOf } from "./shown-alarm.js";
import { clockTime, plain } from "./words.js";

/** These are over already, and need only be seen. */
const PAST_FAULTS = ["store_lost", "events_lost"];

/**
 * @typedef {object} Content
 * @property {string} key The same for as long as its alarm or fault stands.
 * @property {number} rank
 * @property {"high" | "medium" | "fault" | "answered"} level
 * @property {string} classes
 * @property {string} place
 * @property {string} title
 * @property {string} detail
 * @property {{label: string, route: string, body: object} | null} action
 */

/**
 * It turns to acknowledged only when the station says so.
 * @param {BedRow} row @param {ShownAlarm} alarm @returns {Content}
 */
export function ofAlarm({ sensor, bed, label, commands_off: commandsOff, offline }, alarm) {
  const figures =
    alarm.value == null || alarm.limit == null || isNoBreathing(alarm)
      ? ""
      : `Was ${Math.round(alarm.value)}, limit ${alarm.limit}`;
  const state = isActive(alarm) ? "" : `✓ Acknowledged${alarm.by ? ` by ${alarm.by}` : ""} `;
  const isCauseInHeading = plain(alarm.name) !== plain(alarm.alarm) && alarm.cause !== "reminder";
  const isOutOfReach = commandsOff && !offline && !alarm.lost;
  const remarks = [
    !isCauseInHeading && causeOf(alarm),
    alarm.lost && "Its sensor has forgotten it: it may still hold",
    sounds(alarm) && isOutOfReach && "This sensor cannot be acknowledged from here",
  ];
  const body = { sensor, bed, alarm: alarm.alarm, event: alarm.id };
  const priority = priorityOf(alarm) === "high" ? "high" : "medium";
  return {
    key: `${sensor}/${bed}/${alarm.alarm}`,
    rank: alarm.rank,
    level: isActive(alarm) ? priority : "answered",
    classes: `${priority} ${isActive(alarm) ? "active" : "acknowledged"}`,
    place: label ?? bed,
    title: headingOf(alarm),
    detail: [sensor, `${state}${clockTime(new Date(alarm.time))}`, figures, ...remarks]
      .filter(Boolean)
      .join(" · "),
    action: sounds(alarm) && !isOutOfReach ? { label: "Acknowledge", route: "acknowledge", body } : null,
  };
}

/** @param {Fault} fault @returns {Content} */
export function ofFault({ key, kind, place, title, detail, rank, answer }) {
  const answered = answer && `✓ ${answer.by ?? "Someone"} is on it, since ${clockTime(new Date(answer.time))}`;
  const label = PAST_FAULTS.includes(kind) ? "Noted" : "I am on it";
  return {
    key,
    rank,
    level: "fault",
    classes: "unwatched",
    place,
    title,
    detail: [answered, detail].filter(Boolean).join(" · "),
    action: answer ? null : { label, route: "answer", body: { fault: key } },
  };
}

/** One alarm or fault in the list. */
export class Strip {
  element = copyOf("#alarm");

  #button = find("button", this.element);
  #trouble = find(".trouble", this.element);
  #drawn = "";
  #isLocked = false;
  #isSending = false;

  /** @param {Content} content @param {() => void} onTap Is told of each tap that is acted on. */
  constructor(content, onTap) {
    this.content = content;
    this.#button.addEventListener("click", (event) => {
      // The second click of a double click may find the next alarm under it.
      if (!this.#isLocked && !this.#isSending && event.detail <= 1) {
        onTap();
        this.#send();
      }
    });
  }

  /** @param {Content} content @param {boolean} isLocked Its button takes no tap for the moment. */
  show(content, isLocked) {
    const drawn = JSON.stringify(content);
    const hasChanged = drawn !== this.#drawn;
    if (JSON.stringify(content.action) !== JSON.stringify(this.content.action)) {
      say(this.#trouble, "");
    }
    this.content = content;
    this.#isLocked = isLocked;
    this.#drawn = drawn;
    if (hasChanged) {
      this.element.className = `alarm ${content.classes}`;
      write(find("bdi", this.element), content.place);
      write(find(".title", this.element), content.title);
      write(find(".detail", this.element), content.detail);
    }
    this.#showButton();
    return hasChanged;
  }

  #showButton() {
    const { action } = this.content;
    const isOff = String(this.#isLocked || this.#isSending);
    say(this.#button, action && this.#isSending ? "Sending…" : (action?.label ?? ""));
    if (this.#button.ariaDisabled !== isOff) {
      this.#button.ariaDisabled = isOff;
    }
  }

  async #send() {
    const { action, place, title } = this.content;
    if (!action) {
      return;
    }
    this.#isSending = true;
    this.#showButton();
    say(this.#trouble, "");
    const outcome = await act(action.route, action.body, `${action.label}, ${place} ${title}`);
    this.#isSending = false;
    this.#showButton();
    say(this.#trouble, outcome.verdict === "done" || !this.content.action ? "" : failureWords(outcome));
  }
}
