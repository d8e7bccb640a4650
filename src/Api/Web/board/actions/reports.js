/** Reports new tickets, damage and closed roads. */

import { UserError, newId } from "../../shared/api.js";
import { placeText } from "../../shared/words.js";
import {
  areaFields,
  numberField,
  idMeant,
  REASON,
  skillField,
  STATES,
  textField,
  URGENT,
  wireDownField,
} from "./fields.js";
import { LineField } from "./line-field.js";
import { PlaceField } from "./places.js";
import { noJobSeen } from "./conditions.js";

/** @import {Place} from "../../shared/types.js" */
/** @import {Board} from "../board.js" */
/** @import {ClosedRoad} from "../types.js" */

const TEXTS = [textField("address", "Address"), textField("hazard", "Hazard"), textField("note", "Note")];

/** @param {Board} board @param {string} component */
function requireNew({ recovery }, component) {
  const open =
    recovery.indexes.has(component) && !recovery.jobs.has(component) ? undefined : idMeant(component, recovery.jobs);
  if (open) throw new UserError(`${open} is open already. Select it to amend it.`);
}

/** @param {Board} board @param {Place | null} [at] @param {string} [atLine] @param {string} [address] */
export function reportTicket(board, at, atLine, address) {
  const line = new LineField(board, atLine);
  const place = new PlaceField(board, at, (dialog, picked) => line.fill(dialog, picked));
  const madeUp = `T-${newId().slice(0, 6).toUpperCase()}`;
  const fields = [
    numberField("customers", "Customers out", undefined, { required: true }),
    textField("address", "Address", address),
    place.field,
    ...line.fields,
    ...areaFields(board.recovery),
    ...TEXTS.slice(1),
    skillField(board.recovery),
    textField("component", "Ticket number", "", { placeholder: madeUp }),
    wireDownField(),
    URGENT,
  ];
  const question = { title: "Report a ticket", verb: "Report", fields, hasColumns: true };
  board.actions.confirm(question, ({ place: where, ...answers }) => {
    const component = answers.component ?? madeUp;
    if (answers.component) requireNew(board, component);
    line.requireKnown(answers.at);
    return {
      done: `Reported ${component}.`,
      events: [{ type: "outage.reported", ...answers, component, ...place.read(where) }],
      seen: noJobSeen(component),
      undo: [{ type: "job.cancelled", component, reason: "Reported by mistake" }],
    };
  });
}

/** @param {Board} board @param {string} [id] @param {string[]} [hints] The components that are likely meant. */
export function reportDamage(board, id, hints = board.recovery.network.ids) {
  const fields = [
    { ...textField("component", "Component", id, { required: true }), hints },
    { name: "state", label: "Damage", choices: STATES },
    numberField("repair_hours", "Hours of work (optional)"),
    ...TEXTS,
    wireDownField(),
    URGENT,
  ];
  board.actions.confirm({ title: "Report damage", verb: "Report", fields }, (answers) => {
    const { component } = answers;
    requireNew(board, component);
    return {
      done: `Reported damage at ${component}.`,
      events: [{ type: "damage.reported", ...answers }],
      seen: noJobSeen(component),
      undo: [{ type: "job.cancelled", component, reason: "Reported by mistake" }],
    };
  });
}

/** @param {Board} board @param {Place} place */
export function closeRoad({ actions, recovery }, place) {
  const fields = [numberField("radius_m", "All roads within so many metres", 50, { required: true }), REASON];
  const question = { title: `Close the road at ${placeText(place)}`, verb: "Close the road", fields };
  actions.confirmWithPreview(question, ({ radius_m, reason }) => {
    const stretch = { ...place, radius_m };
    const isSame = (/** @type {ClosedRoad} */ road) =>
      !road.way && road.lat === place.lat && road.lon === place.lon && road.radius_m === Number(radius_m);
    const earlier = Object.values(recovery.view.closures).find(({ road }) => isSame(road))?.road;
    return {
      done: "Closed a road.",
      events: [{ type: "road.closed", ...stretch, reason }],
      undo: [earlier ? { type: "road.closed", ...stretch, reason: earlier.reason } : lifted(stretch)],
    };
  });
}

/** Other closures that overlap it stay. @param {object} stretch */
const lifted = (stretch) => ({ type: "road.opened", ...stretch, only_this: true });

/** @param {Board} board @param {ClosedRoad} road */
export function openRoad({ actions }, { way, lat, lon, radius_m, reason }) {
  const stretch = { way, lat, lon, radius_m };
  const text = `${reason ?? ""}\nAny other closure of the same road stays.`.trim();
  actions.confirmWithPreview({ title: "Is this road open again?", text, verb: "It is open" }, () => ({
    done: "Lifted a closure.",
    events: [lifted(stretch)],
    undo: [{ type: "road.closed", ...stretch, reason }],
  }));
}
