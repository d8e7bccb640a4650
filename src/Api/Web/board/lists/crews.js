import { shortTime, zoneName } from "../../shared/time.js";
import { joined } from "../../shared/words.js";
import { crewStatus, crewTask, stillOnLine } from "../wording.js";
import { natural } from "./sorting.js";

/** @import {LiveRecovery} from "../live-recovery.js" */
/** @import {Crew} from "../types.js" */
/** @import {Layout} from "./data-table.js" */
/** @import {Source} from "./table-panel.js" */

/** @param {LiveRecovery} recovery @returns {Layout<Crew> & Source<Crew>} */
export const crewTable = (recovery) => ({
  label: "Crews",
  kind: "crew",
  hint: "Id, name, skill or job",
  empty: "There are no crews, so nobody can be sent. Add some under New.",
  rows: () => [...recovery.crews.values()],
  searched: (crew) => [
    crew.id,
    crew.name,
    crew.company,
    crewTask(crew),
    recovery.jobOf(crew)?.address,
    ...(crew.skills ?? []),
  ],
  filters: {
    All: () => true,
    "On duty": (crew) => crew.status !== "off_duty",
    "Standing by": (crew) => crew.status === "standing_by",
    "Not yet accepted": (crew) => crew.status === "assigned" && !crew.accepted,
    "On site": (crew) => crew.status === "working",
    "On the line": (crew) => !!crew.on_line,
    Pinned: (crew) => !!crew.pinned,
    "Yet to arrive": (crew) => crew.available && !!crew.available_from,
    "Off duty": (crew) => crew.status === "off_duty",
  },
  usualKey: () => 0,
  classOf: (crew) => {
    if (crew.status === "off_duty") return "resting";
    return recovery.jobOf(crew)?.urgent ? "urgent" : "";
  },
  columns: [
    {
      name: "id",
      label: () => "Crew",
      text: (crew) => joined(crew.id, crew.name),
      sortKey: (crew) => natural(crew.id),
    },
    {
      name: "state",
      label: () => "Status",
      text: (crew) =>
        joined(crewStatus(crew, recovery.now), crew.pinned && "pinned", recovery.view.switching && stillOnLine(crew)),
      sortKey: (crew) => crewStatus(crew, recovery.now),
    },
    { name: "id", label: () => "Job", text: crewTask, sortKey: (crew) => crew.component && natural(crew.component) },
    {
      name: "time extra",
      label: () => `There (${zoneName(recovery.now)})`,
      text: (crew) => shortTime(crew.arrives_at, recovery.now),
      sortKey: (crew) => crew.arrives_at,
    },
    {
      name: "time extra",
      label: () => "Shift changes",
      text: (crew) => shortTime(crew.shift_change, recovery.now),
      sortKey: (crew) => crew.shift_change,
    },
    { name: "remarks", label: () => "Why", text: (crew) => crew.reason ?? "" },
  ],
});
