// A panel takes the place of the beds, one at a time. It is a step in the browser's history, so Back closes it.
import { find, show } from "./dom.js";

/** A panel that nobody has touched for this long closes, so that the beds are not left hidden. */
const IDLE_MS = 180000;
const STEP = "panel";

/** @type {ReturnType<typeof setTimeout> | undefined} */
let idle;

/** The panel that is open, or opened while the browser was still going back. @type {HTMLElement | null} */
let current = null;
let isGoingBack = false;

/** The address as it was in the panel's step, where Night may have been pressed. */
let address = location.href;

function keepOpen() {
  clearTimeout(idle);
  idle = setTimeout(() => showPanel(null), IDLE_MS);
}

/** @param {HTMLElement | null} panel */
function display(panel) {
  current = panel;
  document.querySelectorAll(".panel").forEach((one) => show(one, one === panel));
  show(find(".ward"), panel === null);
}

/** @param {HTMLElement | null} panel Null shows the beds. */
export function showPanel(panel) {
  display(panel);
  if (panel) {
    scrollTo(0, 0);
    keepOpen();
  }
  if (panel && history.state !== STEP) {
    history.pushState(STEP, "");
    address = location.href;
  } else if (!panel && history.state === STEP && !isGoingBack) {
    isGoingBack = true;
    history.back();
  }
}

/** Changes the address without a step in the history. @param {string} hash */
export function setHash(hash) {
  history.replaceState(history.state, "", hash);
  address = location.href;
}

/** Null if the station does not give it. @template T @param {string} path @returns {Promise<T | null>} */
export async function fetchJson(path) {
  try {
    const response = await fetch(path, { signal: AbortSignal.timeout(30000) });
    return response.ok ? /** @type {T} */ (await response.json()) : null;
  } catch {
    return null;
  }
}

addEventListener("popstate", () => {
  const reopened = isGoingBack ? current : null;
  if (isGoingBack || current) {
    history.replaceState(null, "", address);
  }
  isGoingBack = false;
  display(null);
  if (reopened) {
    showPanel(reopened);
  }
});
document.querySelectorAll(".panel .close").forEach((button) => button.addEventListener("click", () => showPanel(null)));
document.addEventListener("keydown", (event) => (event.key === "Escape" ? showPanel(null) : keepOpen()));
document.addEventListener("pointerdown", keepOpen);
