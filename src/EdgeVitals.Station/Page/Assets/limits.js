/** @import { Limits } from "./station-types.js" */

/**
 * The first limits that a rate would meet, going down and going up. @param {Limits | null | undefined} limits @param
 * {"pulse" | "breathing"} vital
 */
export function nearestLimits(limits, vital) {
  return limits ? [limits[`${vital}_low`], limits[`${vital}_high`]].map((limit) => limit.medium ?? limit.high) : [];
}

/** Such as 40–111. @param {Limits | null | undefined} limits @param {"pulse" | "breathing"} vital */
export function limitWords(limits, vital) {
  return nearestLimits(limits, vital)
    .map((limit) => limit ?? "off")
    .join("–");
}
