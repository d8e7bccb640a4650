/** Reports damage that a crew has come upon, as a ticket. */

import { ask, inputOf } from "../shared/dialog.js";
import { DamagePlace } from "./damage-place.js";

/** @import {FieldEvent, Orders} from "../shared/types.js" */

const WIRE_DOWN = "Wire down";

/** @param {string[]} skills */
const fieldsWith = (skills) => [
  {
    name: "note",
    label: "What is it?",
    input: { required: true },
    shortcuts: [WIRE_DOWN, "Broken pole", "Tree on line"],
  },
  { name: "wire_down", label: "A wire is down", input: { type: "checkbox", value: "true" } },
  { name: "urgent", label: "A danger to life", input: { type: "checkbox", value: "true" } },
  { name: "skill", label: "Kind of crew needed, if you know", shortcuts: skills },
  { name: "customers", label: "Customers out, if you know", input: { type: "number", min: "0", inputMode: "numeric" } },
];

/** A phone's keyboard begins each answer with a capital. @param {string[]} skills @param {string} [typed] */
const skillMeant = (skills, typed) => skills.find((skill) => skill.toLowerCase() === typed?.toLowerCase()) ?? typed;

/** @param {Orders} orders @param {(event: FieldEvent) => void} send */
export function reportDamage(orders, send) {
  const { crew, known_skills: skills = [] } = orders;
  const place = new DamagePlace(orders);
  const question = { title: "New damage", body: [place.element], verb: "Send", fields: fieldsWith(skills) };
  const dialog = ask(question, ({ note, wire_down, urgent, skill, address, customers = "0" }, id) => {
    const { fields, remark } = place.answer();
    send({
      type: "outage.reported",
      component: `found-${crew}-${id.slice(0, 6)}`,
      note: [note, remark].filter(Boolean).join("\n"),
      skill: skillMeant(skills, skill),
      wire_down,
      urgent,
      address,
      customers,
      ...fields,
    });
  });
  void place.follow();

  // The words alone would keep no line dead.
  dialog.onclick = ({ target }) => {
    const isShortcut = target instanceof HTMLButtonElement && target.textContent === WIRE_DOWN;
    if (isShortcut) inputOf(dialog, "wire_down").checked = true;
  };
}
