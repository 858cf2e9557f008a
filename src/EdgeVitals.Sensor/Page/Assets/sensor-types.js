// What /page/sensor answers; Page/SensorView.cs and schemas/ describe each field.
/** @import { AlarmEvent, Rate } from "./message-types.js" */

/** @typedef {{x: number, y: number, width: number, height: number}} Zone */
/** @typedef {{id: string, zone: Zone, yaml: string[]}} BedZone */

/**
 * @typedef {object} Agreement
 * @property {number} pairs
 * @property {number | null} bias
 * @property {number | null} loa_low
 * @property {number | null} loa_high
 * @property {boolean} disagreeing
 * @property {boolean} learnt
 */

/**
 * @typedef {object} BedSnapshot
 * @property {{bed: string, pulse: Rate, breathing: Rate, presence: string, activity: number, oximeter?: Rate}} reading
 * @property {string[]} advice
 * @property {AlarmEvent[]} alarms
 * @property {Agreement | null} agreement
 * @property {Zone | null} face
 * @property {Zone | null} chest
 * @property {number} face_width_pixels
 * @property {number} brightness
 * @property {number[]} waveform
 * @property {number} waveform_hz
 * @property {number[]} spectrum
 * @property {number} spectrum_start_bpm
 */

/**
 * @typedef {object} Health
 * @property {string} sensor
 * @property {string[]} problems
 * @property {number} uptime_seconds
 * @property {number} fps
 * @property {number} frames_dropped
 * @property {string | null} camera_fault
 * @property {number | null} cpu_celsius
 * @property {number} memory_bytes
 * @property {number} outbox_depth
 */

/**
 * @typedef {object} SensorView
 * @property {string} version
 * @property {boolean} preview
 * @property {boolean} simulated
 * @property {BedZone[]} zones
 * @property {BedSnapshot[] | null} beds
 * @property {Health} health
 * @property {number} age_ms
 * @property {number} held_ms
 */

export {};
