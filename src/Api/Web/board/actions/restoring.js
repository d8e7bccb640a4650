/** @import {FieldEvent} from "../../shared/types.js" */
/** @import {Crew} from "../types.js" */

/**
 * The events that put a crew back on the job that it holds now, as far as it has come with it. A pin that is taken off
 * again leaves the crew there.
 * @param {Crew} crew @returns {FieldEvent[]}
 */
export function backToJob({ id: crew, component, open, status, accepted, pinned }) {
  if (component === undefined || open !== undefined || status === "off_duty") return [];
  const events = [
    { type: "assignment.pinned", crew, component },
    accepted && { type: "assignment.accepted", crew, component },
    status === "working" && { type: "repair.started", crew, component },
    !pinned && { type: "assignment.unpinned", crew },
  ];
  return events.filter((event) => !!event);
}

/** The same, or for a crew with no job, the events that free it of any. @param {Crew} crew @returns {FieldEvent[]} */
export function backAsItIs(crew) {
  const back = backToJob(crew);
  const freed = ["crew.unavailable", "crew.available"].map((type) => ({ type, crew: crew.id }));
  return back.length > 0 ? back : freed;
}
