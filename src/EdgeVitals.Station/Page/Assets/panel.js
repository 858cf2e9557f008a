// A panel takes the place of the beds, one at a time.
import { find, show } from "./dom.js";

/** A panel that nobody has touched for this long closes, so that the beds are not left hidden. */
const IDLE_MS = 180000;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let idle;

function keepOpen() {
  clearTimeout(idle);
  idle = setTimeout(() => showPanel(null), IDLE_MS);
}

/** @param {HTMLElement | null} panel Null shows the beds. */
export function showPanel(panel) {
  document.querySelectorAll(".panel").forEach((one) => show(one, one === panel));
  show(find(".ward"), panel === null);
  if (panel) {
    scrollTo(0, 0);
    keepOpen();
  }
}

/** Null if the station does not give it. @template T @param {string} address @returns {Promise<T | null>} */
export async function fetchJson(address) {
  try {
    const response = await fetch(address, { signal: AbortSignal.timeout(30000) });
    return response.ok ? /** @type {T} */ (await response.json()) : null;
  } catch {
    return null;
  }
}

document.querySelectorAll(".panel .close").forEach((button) => button.addEventListener("click", () => showPanel(null)));
document.addEventListener("keydown", (event) => (event.key === "Escape" ? showPanel(null) : keepOpen()));
document.addEventListener("pointerdown", keepOpen);
