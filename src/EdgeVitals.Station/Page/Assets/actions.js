// Asks the station to do something. Where there are accounts, it asks for a name first.
import { find, findAs, say, show, write } from "./dom.js";

const REPLY_MS = 20000;
const form = findAs(document, "#sign-in", HTMLFormElement);
const button = find("#account");

/** @type {{needed: boolean, user: string | null}} */
let account = { needed: false, user: null };

/** Ends the wait of the action that opened the form. @type {(signedIn: boolean) => void} */
let settle = () => undefined;

/** @param {string} route @param {object} body @returns {Promise<string>} Empty if it was done, or else why not. */
async function post(route, body) {
  try {
    const response = await fetch(`page/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(REPLY_MS),
    });
    return response.ok ? "" : (await response.text()).trim() || `status ${response.status}`;
  } catch {
    return "no link to the station";
  }
}

/** @returns {Promise<boolean>} */
function signIn() {
  form.reset();
  show(form, true);
  find("input", form).focus();
  return new Promise((resolve) => (settle = resolve));
}

/** @param {string} route @param {object} body @returns {Promise<string>} Empty if it was done, or else why not. */
export async function act(route, body) {
  const hasName = !account.needed || account.user !== null || (await signIn());
  return hasName ? post(route, body) : "sign in first";
}

/** @param {boolean} needed @param {string | null} user */
export function showAccount(needed, user) {
  account = { needed, user };
  show(button, needed);
  write(button, user === null ? "Sign in" : `${user}: sign out`);
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const refusal = await post("sign-in", Object.fromEntries(new FormData(form)));
  say(find(".trouble", form), refusal);
  if (refusal === "") {
    settle(true);
    form.reset();
  }
});
form.addEventListener("reset", () => {
  settle(false);
  say(find(".trouble", form), "");
  show(form, false);
});
button.addEventListener("click", () => (account.user === null ? signIn() : post("sign-out", {})));
