// The button that sends a test page to every step of the escalation.
import { act, failureWords } from "./actions.js";
import { find, findAs, say, show } from "./dom.js";

const button = findAs(document, "#test-pager", HTMLButtonElement);
const result = find("#pager-result");

/** The result is shown for this long, so that nobody takes an old one for today's. */
const SHOWN_MS = 60000;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let hiding;

/** @param {boolean} hasPager */
export function showPager(hasPager) {
  show(button, hasPager);
}

button.addEventListener("click", async () => {
  button.disabled = true;
  clearTimeout(hiding);
  say(result, "Sending…");
  const outcome = await act("test-pager", {}, "send a test page");
  say(result, outcome.verdict === "done" ? "The pager took it. Check that each phone rang." : failureWords(outcome));
  hiding = setTimeout(() => say(result, ""), SHOWN_MS);
  button.disabled = false;
});
