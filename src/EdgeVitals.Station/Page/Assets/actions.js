// Asks the station to do something. Where there are accounts, it asks for a name first.
import { find, findAs, say, show, write } from "./dom.js";

const REPLY_MS = 20000;

/** An action waits this long for its nurse to sign in. After that, whoever signs in may be someone else. */
const WAIT_MS = 30000;

/** The statuses with which the station says that nothing was done. Any other failure leaves that open. */
const REFUSALS = [400, 401, 403, 409, 429];

const form = findAs(document, "#sign-in", HTMLFormElement);
const button = find("#account");

/** @typedef {{verdict: "done" | "refused" | "unknown", why: string}} Outcome */

/** @type {{needed: boolean, user: string | null}} */
let account = { needed: false, user: null };

/**
 * Whoever was last signed in here, and did not sign out by hand. A waiting action may be theirs.
 * @type {string | null}
 */
let lastUser = null;

/** Ends the wait of the action that opened the form. @type {(name: string | null) => void} */
let settle = () => undefined;

/** @param {string} route @param {object} body @returns {Promise<Outcome>} */
async function post(route, body) {
  try {
    const response = await fetch(`page/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(REPLY_MS),
    });
    if (response.ok) {
      return { verdict: "done", why: "" };
    }
    const why = (await response.text()).trim() || `status ${response.status}`;
    return { verdict: REFUSALS.includes(response.status) ? "refused" : "unknown", why };
  } catch {
    return { verdict: "unknown", why: "the station did not answer" };
  }
}

function openForm() {
  form.reset();
  show(form, true);
  find("input", form).focus();
}

/** @param {string} deed @returns {Promise<boolean>} Whether the one who asked for it has signed in. */
async function signInFor(deed) {
  const asker = lastUser;
  openForm();
  say(find(".waiting", form), `Sign in to: ${deed}`);
  const lapse = setTimeout(() => settle(null), WAIT_MS);

  /** @type {string | null} */
  const name = await new Promise((resolve) => (settle = resolve));
  clearTimeout(lapse);
  if (find(".waiting", form).textContent === `Sign in to: ${deed}`) {
    say(find(".waiting", form), "");
  }
  return name !== null && (asker === null || asker.toLowerCase() === name.trim().toLowerCase());
}

/** @param {string} route @param {object} body @param {string} deed In words. @returns {Promise<Outcome>} */
export async function act(route, body, deed) {
  const hasName = !account.needed || account.user !== null || (await signInFor(deed));
  return hasName ? post(route, body) : { verdict: "refused", why: "sign in, and then press it again" };
}

/** What to say of an action that was not seen to be done. @param {Outcome} outcome */
export function failureWords({ verdict, why }) {
  return verdict === "refused" ? `Not done: ${why}` : `Not known yet: ${why}. Look before you press it again`;
}

/** @param {boolean} needed @param {string | null} user */
export function showAccount(needed, user) {
  if (user !== null && user !== account.user) {
    lastUser = user;
  }
  account = { needed, user };
  show(button, needed);
  write(button, user === null ? "Sign in" : `${user}: sign out`);
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const fields = Object.fromEntries(new FormData(form));
  const { verdict, why } = await post("sign-in", fields);
  say(find(".trouble", form), why);
  if (verdict === "done") {
    settle(String(fields["name"]));
    form.reset();
  }
});
form.addEventListener("reset", () => {
  settle(null);
  say(find(".trouble", form), "");
  show(form, false);
});
button.addEventListener("click", () => {
  if (account.user === null) {
    openForm();
  } else {
    lastUser = null;
    post("sign-out", {});
  }
});
