/** The link counts as lost after this long without an answer. */
const SILENCE_MS = 4000;
const GIVE_UP_MS = 10000;
const RETRY_MS = 1000;

/**
 * Asks the program again as soon as it has answered; it holds each request until there is something to tell.
 * @template {{held_ms: number}} T
 */
export class Link {
  #answeredAt = performance.now();
  #signedOut = false;

  /** Why the link is lost, or empty. */
  get fault() {
    if (this.#signedOut) {
      return "The access token has changed. Reload this page and sign in.";
    }
    return performance.now() - this.#answeredAt > SILENCE_MS ? "Trying again." : "";
  }

  /**
   * @param {() => string} address
   * @param {(answer: T, madeAt: number) => void} take Is given the earliest time at which the answer can have been
   *   made, so that one that was held up on its way is seen to be old.
   */
  async follow(address, take) {
    for (;;) {
      const askedAt = performance.now();
      try {
        const response = await fetch(address(), { signal: AbortSignal.timeout(GIVE_UP_MS) });
        this.#signedOut = response.status === 401;
        if (!response.ok) {
          throw new Error(`status ${response.status}`);
        }
        const answer = /** @type {T} */ (await response.json());
        const before = this.#answeredAt;
        this.#answeredAt = performance.now();
        try {
          take(answer, askedAt + answer.held_ms);
        } catch (bug) {
          // A page that cannot show what it is told must look lost, not calm.
          this.#answeredAt = before;
          throw bug;
        }
      } catch (problem) {
        console.warn(problem);
        await new Promise((resume) => setTimeout(resume, RETRY_MS));
      }
    }
  }
}
