/**
 * The service's answers, as far as the pages read them. /openapi/v1.json has them whole.
 *
 * @typedef {{lat?: number, lon?: number, x_km?: number, y_km?: number}} Place
 * @typedef {{name: string | null, role: "viewer" | "crew" | "dispatcher", recovery: string | null, crew: string |
 *   null}} Caller
 * @typedef {{url: string, credit: string}} Tiles
 * @typedef {{tiles: Tiles | null, push_key: string | null, has_tokens: boolean, is_drill: boolean}} Features
 * @typedef {{p10?: string | null, p50?: string | null, p90?: string | null}} Band
 * @typedef {{type: string} & Record<string, unknown>} FieldEvent
 * @typedef {{kind: string, since: string, text: string, component?: string, crew?: string, into?: string}} Alert
 * @typedef {{id: string, closed: boolean}} RecoverySummary
 * @typedef {Record<string, unknown>} Values By the names of their fields.
 * @typedef {"jobs" | "crews" | "switches"} Subject
 * @typedef {{[subject in Subject]?: Record<string, Values>} & {recovery?: Values}} Condition
 * @typedef {{subject: Subject | "recovery", id: string | null, field: string, seen: unknown, now: unknown}} Change
 * @typedef {{index: number, cause: string, code?: string, changed?: Change[], is_id_used?: boolean}} RefusedEvent
 * @typedef {{epoch: number, accepted: number, duplicates: number, warned?: {warning: string}[], refused?:
 *   RefusedEvent[], without_effect?: number, values?: Condition}} EventsAnswer
 * @typedef {{epoch: number, warnings: string[], refused: RefusedEvent[], without_effect?: number, values?: Condition}}
 *   Stored What the pages make of that.
 * @typedef {"off_duty" | "standing_by" | "assigned" | "working"} CrewStatus
 * @typedef {{major: boolean, points: number[]}} Street
 * @typedef {{component: string, kind: string, place: Place | null, ends: Place[], is_damaged: boolean}} Span
 * @typedef {{item: string, quantity: number}} Material
 * @typedef {{cause: string | null, equipment: string | null, materials: Material[], attributes: Record<string,
 *   string>}} JobRecord
 * @typedef {{km: number, spans: Span[]}} Patrol
 *
 * @typedef {object} Orders One crew's.
 * @property {string} crew
 * @property {CrewStatus} status
 * @property {string | null} component
 * @property {number | null} since_epoch
 * @property {string} reason
 * @property {string} [bare_reason]
 * @property {Place | null} place
 * @property {boolean} accepted
 * @property {boolean} available
 * @property {boolean} urgent
 * @property {"wall" | "event"} clock
 * @property {string | null} [time_zone]
 * @property {string | null} [shift_change]
 * @property {string | null} [available_from]
 * @property {string | null} [available_until]
 * @property {JobRecord | null} [record]
 * @property {string | null} [name]
 * @property {string | null} [address]
 * @property {string | null} [note]
 * @property {string | null} [hazard]
 * @property {{crew: string, name: string | null, status: CrewStatus}[]} [team]
 * @property {{at: string, remaining_hours: number} | null} [estimate]
 * @property {Alert | null} [not_clear]
 * @property {Alert | null} [may_be_live]
 * @property {Alert | null} [clear_needed]
 * @property {string[]} [on_line]
 * @property {boolean} [is_clear]
 * @property {boolean} [wire_down]
 * @property {string | null} [line]
 * @property {string[]} [protects]
 * @property {string[]} [isolation_points]
 * @property {string[]} [crews_behind]
 * @property {string[]} [crews_at_risk]
 * @property {string[]} [tags]
 * @property {boolean} [has_switches]
 * @property {string} [network] That of its job, unless it is power.
 * @property {string[]} [known_skills]
 * @property {boolean | null} [open]
 * @property {number | null} [step]
 * @property {"patrol" | "guard" | null} [task]
 * @property {Patrol | null} [patrol]
 * @property {number | null} [drive_km]
 * @property {number | null} [drive_minutes]
 * @property {{coordinates: [lon: number, lat: number][]} | null} [way]
 * @property {string[]} [route]
 * @property {{component: string, chance: number}[]} next
 */
export {};
