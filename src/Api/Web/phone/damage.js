/** Reports damage that a crew has come upon: as a ticket, or on a span of its patrol. */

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
];

const CUSTOMERS = {
  name: "customers",
  label: "Customers out, if you know",
  input: { type: "number", min: "0", inputMode: "numeric" },
};

const STATE = {
  name: "state",
  label: "How bad is it?",
  input: { value: "moderate" },
  choices: ["minor", "moderate", "extensive", "complete"],
};

/** A phone's keyboard begins each answer with a capital. @param {string[]} skills @param {string} [typed] */
const skillMeant = (skills, typed) => skills.find((skill) => skill.toLowerCase() === typed?.toLowerCase()) ?? typed;

/** @param {Orders} orders @param {(event: FieldEvent) => void} send */
export function reportDamage(orders, send) {
  const { crew, known_skills: skills = [] } = orders;
  const place = new DamagePlace(orders);
  const question = {
    title: "New damage",
    body: [place.element],
    verb: "Send",
    fields: [...fieldsWith(skills), CUSTOMERS],
  };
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
  tickWireDownByShortcut(dialog);
}

/**
 * The question stays open if the orders change, since the damage is there all the same.
 * @param {string} component @param {Orders} orders @param {(event: FieldEvent) => void} send
 */
export function reportSpan(component, { known_skills: known = [] }, send) {
  // A patrol or a guard mends nothing.
  const skills = known.filter((skill) => skill !== "patrol" && skill !== "guard");
  const [note, ...rest] = fieldsWith(skills);
  const question = { title: `Damage at ${component}`, verb: "Send", fields: [note, STATE, ...rest] };
  const dialog = ask(question, ({ skill, ...answers }) =>
    send({ type: "damage.reported", component, ...answers, skill: skillMeant(skills, skill) }),
  );
  tickWireDownByShortcut(dialog);
}

/** The words alone would keep no line dead. @param {HTMLDialogElement} dialog */
function tickWireDownByShortcut(dialog) {
  dialog.onclick = ({ target }) => {
    const isShortcut = target instanceof HTMLButtonElement && target.textContent === WIRE_DOWN;
    if (isShortcut) inputOf(dialog, "wire_down").checked = true;
  };
}
