/**
 * The service's answers, as far as the pages read them. /openapi/v1.json has them whole.
 *
 * @typedef {{lat?: number, lon?: number, x_km?: number, y_km?: number}} Place
 * @typedef {{name: string | null, role: "viewer" | "crew" | "dispatcher", recovery: string | null, crew: string |
 *   null}} Caller
 * @typedef {{hours: number, customers_out: number}} Point
 * @typedef {{p10: string | null, p50: string | null, p90: string | null}} Band
 * @typedef {{type: string} & Record<string, unknown>} FieldEvent
 * @typedef {{kind: string, since: string, text: string, component?: string, crew?: string, into?: string}} Alert
 * @typedef {{state: "up" | "degraded" | "down" | "unused", cause: string | null}} Part
 * @typedef {{parts: Record<string, Part>, other_nodes: {node: string, parts: Record<string, Part>}[]}} Health
 *
 * @typedef {object} Status
 * @property {string} id
 * @property {number} epoch
 * @property {number | null} plan_epoch
 * @property {boolean} closed
 * @property {"wall" | "event"} clock
 * @property {string} start
 * @property {string} as_of
 * @property {number} damaged
 * @property {number} blocked
 * @property {number} customers_total
 * @property {number} customers_out
 * @property {number} customers_waiting_for_switching
 * @property {number | null} hours_to_threshold
 * @property {number | null} hours_to_full
 * @property {number} crews_on_duty
 * @property {string[]} unmatched
 * @property {Alert[]} alerts
 * @property {number} alerts_total
 * @property {{summary: string[]}} [learned]
 *
 * @typedef {object} Crew
 * @property {string} crew
 * @property {"off_duty" | "standing_by" | "assigned" | "working"} status
 * @property {string | null} component
 * @property {number | null} since_epoch
 * @property {string} reason
 * @property {Place | null} place
 * @property {Place | null} at
 * @property {boolean} accepted
 * @property {boolean} pinned
 * @property {boolean} available
 * @property {boolean} urgent
 * @property {"wall" | "event"} clock
 * @property {string | null} name
 * @property {string | null} address
 * @property {string | null} note
 * @property {string | null} hazard
 * @property {string[]} with
 * @property {Alert | null} not_clear
 * @property {boolean | null} open
 * @property {number | null} step
 * @property {{component: string, chance: number}[]} next
 *
 * @typedef {object} Job
 * @property {string} component
 * @property {string | null} state
 * @property {number | null} customers
 * @property {number} work_hours
 * @property {boolean} urgent
 * @property {string | null} blocked_by
 * @property {Place | null} place
 * @property {string | null} crew
 * @property {string} reason
 * @property {string[]} crews
 * @property {number} crews_needed
 * @property {string[]} after
 * @property {string[]} waits_for
 * @property {string | null} parent
 * @property {string | null} at
 * @property {string | null} skill
 * @property {string | null} address
 * @property {string | null} note
 * @property {string | null} hazard
 * @property {(Band & {tell_customers: string | null}) | null} etr
 *
 * @typedef {object} Step
 * @property {number} step
 * @property {string} component
 * @property {boolean} open
 * @property {string} by
 * @property {number} interrupts
 * @property {string} reason
 * @property {boolean} checked
 * @property {number | null} min_voltage_pu
 * @property {number | null} max_loading
 * @property {string} expected_at
 *
 * @typedef {object} Board
 * @property {{steps: Step[], blocked: {component: string, reason: string}[], sections: string} | null} switching
 * @property {Status} status
 * @property {number} threshold
 * @property {number} network_version
 * @property {string | null} policy
 * @property {string | null} fallback
 * @property {Band | null} threshold_band
 * @property {Band | null} full_band
 * @property {Point[]} curve
 * @property {{p10: Point[], p50: Point[], p90: Point[]} | null} forecast
 * @property {string} power
 * @property {number[]} open
 * @property {Crew[]} crews
 * @property {Job[]} jobs
 * @property {{sequence: number, time: string, type: string, component: string | null, crew: string | null, by: string |
 *   null}[]} recent
 * @property {{time: string, type: string | null, by: string | null, cause: string}[]} refused
 *
 * @typedef {{ids: string[], kinds: string[], customers: number[], places: (Place | null)[], links: number[][], sources:
 *   number[], switches: number[]}} Network
 */
export {};
