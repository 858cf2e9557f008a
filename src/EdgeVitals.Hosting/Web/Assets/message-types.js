// The parts of the payloads that both pages show; schemas/ describes each field.

/** @typedef {{status: string, bpm: number | null}} Rate */

/**
 * @typedef {object} AlarmEvent
 * @property {string} id
 * @property {string} time
 * @property {string} alarm
 * @property {string} priority
 * @property {string} state
 * @property {number | null} value
 * @property {number | null} limit
 * @property {string} [cause]
 * @property {string} [reminds_of]
 * @property {boolean} [advisory]
 * @property {string} [by]
 * @property {boolean} [simulated]
 */

export {};
