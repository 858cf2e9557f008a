// What the station answers. Board/BoardView.cs and schemas/http/station-*.schema.json describe each field.
/** @import { AlarmEvent, Rate } from "./message-types.js" */

/** @typedef {{medium: number | null, high: number | null}} Limit */
/** @typedef {Record<"pulse_low" | "pulse_high" | "breathing_low" | "breathing_high", Limit>} Limits */

/**
 * @typedef {object} Setup
 * @property {Limits | null} limits
 * @property {string | null} profile
 * @property {number | null} no_breathing_seconds
 * @property {number} [away_minutes]
 * @property {string} [bed_exit]
 * @property {boolean} [has_outline]
 * @property {string} [stay]
 * @property {boolean} [admitted]
 * @property {boolean} [patient_limits]
 */

/**
 * An alarm that stands. Its time is by the station's clock, and its rank is its place in the one order of urgency.
 * @typedef {AlarmEvent & {name: string, rank: number, urgency: string, grave: boolean, lost: boolean}} ShownAlarm
 */

/**
 * @typedef {object} Fault
 * @property {string} key
 * @property {string} kind
 * @property {string} place
 * @property {string} title
 * @property {string} detail
 * @property {number} rank
 * @property {{by: string | null, time: string} | null} answer
 */

/**
 * @typedef {object} BedRow
 * @property {string} sensor
 * @property {string} bed
 * @property {Rate | null} pulse
 * @property {Rate | null} breathing
 * @property {number} age_ms
 * @property {ShownAlarm[]} alarms The most urgent first.
 * @property {string} [label]
 * @property {boolean} [face]
 * @property {boolean} [never_heard]
 * @property {boolean} [blind]
 * @property {Setup} [lost_setup]
 * @property {string} [presence]
 * @property {string} [posture]
 * @property {number} [activity]
 * @property {boolean} [offline]
 * @property {boolean} [clash]
 * @property {boolean} [simulated]
 * @property {boolean} [commands_off]
 * @property {boolean} [transient]
 * @property {boolean} [unheard]
 * @property {string[]} [problems]
 * @property {number} [pause_ms]
 * @property {Setup} [setup]
 * @property {(number | null)[][]} [trend]
 */

/**
 * @typedef {{time: string, what: string, sensor: string | null, bed: string | null, event: AlarmEvent | null,
 *   by?: string, detail?: string}} LogEntry
 */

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
 * @property {string[]} notices
 * @property {Fault[]} faults
 * @property {boolean} has_pager
 * @property {boolean} has_accounts
 * @property {string | null} user
 */

/** @typedef {{min: number | null, median: number | null, max: number | null, coverage: number}} Spread */

/**
 * @typedef {object} Minute
 * @property {string} time
 * @property {number} seconds
 * @property {Spread} pulse
 * @property {Spread} breathing
 * @property {string} [pulse_gap]
 * @property {string} [breathing_gap]
 * @property {number} [in_bed_seconds]
 * @property {number} [empty_seconds]
 */

/** @typedef {{from: string, to: string, trends: Minute[], log: LogEntry[], bed_exits: number, falls: number}} History */

/**
 * @typedef {object} Shift
 * @property {string} from
 * @property {Spread} pulse
 * @property {Spread} breathing
 * @property {number} in_bed_seconds
 * @property {number} empty_seconds
 * @property {number} unmonitored_seconds
 * @property {number} bed_exits
 * @property {number} falls
 * @property {{count: number, latest: AlarmEvent}[]} raised
 * @property {LogEntry[]} actions
 */

/**
 * @typedef {object} HandoverBed
 * @property {string} sensor
 * @property {string} bed
 * @property {boolean} online
 * @property {string} presence
 * @property {string} posture
 * @property {string} [bed_exit]
 * @property {Rate | null} pulse
 * @property {AlarmEvent[]} alarms
 * @property {boolean | null} admitted
 * @property {string | null} profile
 * @property {Limits | null} limits
 * @property {number | null} no_breathing_seconds
 * @property {boolean} [simulated]
 * @property {string} [label]
 * @property {boolean} [face]
 * @property {boolean} monitored
 * @property {boolean} [retired]
 * @property {Shift} shift
 */

/**
 * @typedef {object} ReportRow
 * @property {string} sensor
 * @property {string} bed
 * @property {string | null} label
 * @property {string} title
 * @property {string} priority
 * @property {number} count
 * @property {number} answered
 * @property {number | null} median_seconds_to_answer
 * @property {number | null} longest_seconds_to_answer
 * @property {boolean} simulated
 */

export {};
