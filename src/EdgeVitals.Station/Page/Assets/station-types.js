// What /page/board answers; Board/BoardView.cs describes each field.
/** @import { AlarmEvent, Rate } from "./message-types.js" */

/**
 * @typedef {object} BedRow
 * @property {string} sensor
 * @property {string} bed
 * @property {Rate | null} pulse
 * @property {Rate | null} breathing
 * @property {number} age_ms
 * @property {AlarmEvent[]} alarms
 * @property {string} [presence]
 * @property {number} [activity]
 * @property {boolean} [offline]
 * @property {boolean} [simulated]
 * @property {boolean} [commands_off]
 * @property {boolean} [transient]
 * @property {(number | null)[]} [limits]
 * @property {(number | null)[][]} [trend]
 */

/** @typedef {{time: string, what: string, sensor: string | null, bed: string | null, event: AlarmEvent | null}} LogEntry */

/**
 * @typedef {object} BoardView
 * @property {string} run
 * @property {number} version
 * @property {boolean} whole
 * @property {{broker_fault: string | null, skipped: number}} health
 * @property {BedRow[]} beds
 * @property {string[] | null} offline
 * @property {LogEntry[]} log
 * @property {number} held_ms
 */

export {};
