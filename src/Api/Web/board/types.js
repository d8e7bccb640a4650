/** @import {Alert, Band, CrewStatus, JobRecord, Material, Place} from "../shared/types.js" */

/**
 * What the service sends to the board. Its view leaves out every member that is null.
 *
 * @typedef {object} Status
 * @property {string} id
 * @property {number} position
 * @property {number} epoch
 * @property {number} [plan_epoch]
 * @property {string} [policy]
 * @property {string} [fallback]
 * @property {boolean} closed
 * @property {boolean} estimates_withheld
 * @property {"wall" | "event"} clock
 * @property {string} [time_zone]
 * @property {string} start
 * @property {string} as_of
 * @property {number} network_version
 * @property {boolean} has_roads
 * @property {number} far_km
 * @property {number} [customers_total]
 * @property {number} [stated_customers_total]
 * @property {number} customers_out
 * @property {Record<string, NetworkRow>} [networks]
 * @property {Hidden} [hidden]
 * @property {boolean} has_meters
 * @property {number} customers_waiting_for_switching
 * @property {number} customers_out_at_peak
 * @property {{share: number, reached_at?: string, band?: Band, waits_for?: string[]}[]} milestones
 * @property {number} threshold
 * @property {number} [hours_to_threshold]
 * @property {number} [hours_to_full]
 * @property {Band} [threshold_band]
 * @property {Band} [full_band]
 * @property {string[]} unmatched
 * @property {string[]} learned
 *
 * @typedef {Pick<Status, "customers_out" | "customers_total" | "hours_to_threshold" | "hours_to_full" |
 *   "threshold_band" | "full_band">} NetworkRow
 *
 * @typedef {object} Lifeline
 * @property {string} network
 * @property {boolean} may_be_live
 * @property {{component: string, has_service: boolean}[]} needs
 * @property {number} backup_hours
 * @property {boolean} has_generator
 * @property {string | null} fuel_until
 * @property {string | null} stops_at
 *
 * @typedef {{p10: number, p50: number, p90: number}} Spread
 * @typedef {{customers_out: Spread, jobs: Spread, km_patrolled: number, km_to_patrol: number, unknown_meters: number}}
 *   Hidden What is probably still to be found.
 *
 * @typedef {object} ProbableOutageRow
 * @property {string} device
 * @property {number} customers
 * @property {number} chance
 * @property {number} reports
 * @property {boolean} tripped
 * @property {string} since
 * @property {string[]} crews
 * @property {string} [tell_customers]
 * @property {true} [is_set]
 * @property {true} [assessing]
 *
 * @typedef {ProbableOutageRow & {id: string}} Outage
 *
 * @typedef {object} Predictions
 * @property {Record<string, ProbableOutageRow>} outages
 * @property {Record<string, string>} shades
 * @property {string[]} unknown_meters
 * @property {string[]} approximated
 *
 * @typedef {object} Prediction Of one component.
 * @property {string | null} outage
 * @property {number} dark_chance
 * @property {number} reports
 * @property {string} zone
 * @property {number} damage_chance
 * @property {number} km
 * @property {string | null} patrolled_at
 *
 * @typedef {object} Customer
 * @property {string} meter
 * @property {string} component
 * @property {string | null} address
 * @property {string | null} account
 * @property {string | null} phone
 * @property {string | null} reported_at
 * @property {string | null} ticket
 *
 * @typedef {{total: number, hits: Customer[], meant: string | null}} Callers
 *
 * @typedef {object} JobRow
 * @property {string} [state]
 * @property {number} customers
 * @property {number} work_hours
 * @property {number} [repair_hours]
 * @property {number} [remaining_hours]
 * @property {string} opened_at
 * @property {Place} [place]
 * @property {true} [urgent]
 * @property {boolean} [wire_down]
 * @property {string} [blocked_by]
 * @property {string} [blocked_until]
 * @property {string} [not_before]
 * @property {string} [area]
 * @property {string} [cause]
 * @property {string} [equipment]
 * @property {Material[]} [materials]
 * @property {string} [obstacle]
 * @property {number} [crews_needed]
 * @property {string[]} [after]
 * @property {string} [parent]
 * @property {string} [at]
 * @property {string} [skill]
 * @property {string} [address]
 * @property {string} [note]
 * @property {string} [hazard]
 * @property {true} [found_by_crew]
 * @property {true} [needs_reporter]
 * @property {string} [tell_customers]
 * @property {true} [is_set]
 * @property {true} [assessing]
 *
 * @typedef {{tell_customers?: string | null, is_set?: boolean, set_by?: string, assessing?: boolean}} Told
 * @typedef {{component?: string, area?: string}} Scope With neither, everyone.
 * @typedef {Scope & {back_by: string, set_by?: string, passed: boolean, chance?: number, likely_by?: string, at_risk:
 *   boolean}} SetTime
 *
 * @typedef {object} CrewRow
 * @property {string} [name]
 * @property {CrewStatus} status
 * @property {boolean} available
 * @property {string} [component]
 * @property {boolean} [open]
 * @property {"patrol" | "guard"} [task]
 * @property {string} [reason]
 * @property {true} [accepted]
 * @property {true} [pinned]
 * @property {string} [arrives_at]
 * @property {Place} [at]
 * @property {Place} [place]
 * @property {string[]} [skills]
 * @property {string} [shift_start]
 * @property {number} [shift_hours]
 * @property {string} [shift_change]
 * @property {string} [at_work_since]
 * @property {string} [available_from]
 * @property {string} [available_until]
 * @property {string} [company]
 * @property {number} [hourly_cost]
 * @property {Record<string, string>} [declined]
 * @property {string[]} [on_line]
 * @property {string} [on_line_from]
 *
 * @typedef {object} AlertFacts
 * @property {"life" | "safety" | "routine" | "hint"} severity
 * @property {true} [is_of_line]
 * @property {true} [needs_crews_word]
 * @property {true} [is_about_ending]
 * @property {true} [is_about_block]
 *
 * @typedef {Alert & AlertFacts} AlertRow
 *
 * @typedef {CrewRow & {id: string}} Crew
 * @typedef {JobRow & {id: string, crews: Crew[], guard?: Crew, rank?: number, refusals: string[]}} Job
 *
 * @typedef {object} Step
 * @property {number} step
 * @property {string} component
 * @property {boolean} open
 * @property {string} by
 * @property {number} restores
 * @property {number} interrupts
 * @property {string} reason
 * @property {boolean} checked
 * @property {number} [min_voltage_pu]
 * @property {number} [max_loading]
 * @property {string} expected_at
 * @property {boolean} [urgent]
 * @property {number} [risk]
 *
 * @typedef {{component: string, open: boolean, restores: number, waits_for: string[], crews: string[], reason: string}}
 *   HeldStep
 * @typedef {{crew?: string | null, reason: string, since: string}} Tag
 * @typedef {{component: string, reason: string, tags: Tag[]}} BlockedSwitch
 * @typedef {{component: string, since: string}} Trip
 * @typedef {{steps: Step[], held: HeldStep[], blocked: BlockedSwitch[], trips: Trip[]}} Switching
 * @typedef {{kind: "remote" | "manual" | "fuse", open: boolean, tripped: boolean, tags: Tag[]}} Device
 *
 * @typedef {{sequence: number, time: string, type: string, by?: string | null, source?: string | null, data?:
 *   Record<string, unknown> | null}} EventRow
 * @typedef {{way?: string, lat?: number, lon?: number, radius_m?: number, reason?: string, since: string}} ClosedRoad
 * @typedef {{road: ClosedRoad, place: Place, is_on_direct_way: boolean}} ClosureOnWay
 *
 * @typedef {object} View
 * @property {Status} status
 * @property {Record<string, JobRow>} jobs
 * @property {Record<string, CrewRow>} crews
 * @property {string[]} queue
 * @property {Record<string, AlertRow>} alerts
 * @property {Record<string, number>} curve
 * @property {{customers_out: number, p10: number, p50: number, p90: number}[]} forecast
 * @property {Record<string, EventRow>} recent
 * @property {{time: string, type?: string, by?: string, cause: string}[]} refused
 * @property {Record<string, {road: ClosedRoad, segments: number[][]}>} closures
 * @property {SetTime[]} set_times
 * @property {string[]} areas
 * @property {Switching} [switching]
 * @property {Record<string, string>} sections
 * @property {Predictions} [predictions]
 * @property {number[]} open
 * @property {string[]} off_normal
 *
 * @typedef {object} Network
 * @property {string[]} ids
 * @property {string[]} kinds
 * @property {number[]} customers
 * @property {(Place | null)[]} places
 * @property {number[][]} links
 * @property {number[]} sources
 * @property {number[]} switches
 * @property {number[]} fuses
 * @property {string[]} [networks]
 *
 * @typedef {object} Lookup
 * @property {string} component
 * @property {string} kind
 * @property {"completed" | "cancelled" | "merged" | null} ending
 * @property {string | null} ended_at
 * @property {string | null} merged_into
 * @property {boolean} has_power
 * @property {boolean} is_being_estimated
 * @property {number} customers
 * @property {Place | null} place
 * @property {string | null} address
 * @property {string | null} area
 * @property {JobRecord | null} record
 * @property {(Band & Told & {waits_for: string | null}) | null} etr
 * @property {string | null} reason
 * @property {number | null} hours_left
 * @property {string | null} planned_for
 * @property {{component: string, text: string}[]} waits_for
 * @property {string[]} behind_trips
 * @property {EventRow[]} history
 * @property {Lifeline | null} lifeline
 * @property {Device | null} device
 * @property {Prediction | null} prediction
 * @property {string[] | null} protects
 * @property {string[] | null} isolation_points
 * @property {string[] | null} crews_behind
 * @property {string[]} crews_at_risk
 *
 * @typedef {{activity: "drive" | "work" | "switching" | "patrol" | "guard" | "rest" | "handover", from: number, to:
 *   number, job: string | null, is_ordered: boolean}} Bar
 * @typedef {{time: string, crews: Record<string, Bar[]>}} Timeline
 *
 * @typedef {{label: string, key?: string, run: () => unknown, isPrimary?: boolean}} Command
 */
export {};
