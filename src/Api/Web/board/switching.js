import { button, byId, show, tag } from "../shared/dom.js";
import { clock, number } from "../shared/words.js";
import { bold, row } from "./lists.js";

/** @import {Board, Step} from "../shared/types.js" */
/** @import {Actions} from "./actions.js" */

/** @param {Step} step */
const titleOf = (step) => `${step.step}. ${step.open ? "Open" : "Close"} ${step.component}`;

/** @param {Step} step */
const tagsOf = (step) => [
  tag(step.by === "remote" ? "Remote" : `By ${step.by}`),
  !step.checked && tag("Not checked by load flow", true),
  step.min_voltage_pu !== null && tag(`${step.min_voltage_pu.toFixed(3)} pu`),
  step.max_loading !== null && tag(`${number(100 * step.max_loading)}% loading`),
  step.interrupts > 0 && tag(`Interrupts ${number(step.interrupts)}`, true),
];

/** @param {Board} board @param {Actions | null} actions @param {(component: string) => void} locate */
export function drawSwitching({ switching }, actions, locate) {
  byId("switching").hidden = !switching;
  byId("board").classList.toggle("has-zones", !!switching);
  if (!switching) return;

  show(byId("switching-tools"), actions ? ["tool"] : [], () => button("Report a switch", () => actions?.operate("")));
  /** @param {string} component */
  const onMap = (component) => button("Map", () => locate(component), { about: component });
  const mayAct = !!actions;
  const rows = [
    ...switching.steps.map((step) => ({ step, mayAct })),
    ...switching.blocked.map((blocked) => ({ blocked, mayAct })),
  ];
  show(byId("steps"), rows, (item) => {
    if ("blocked" in item) {
      const { component, reason } = item.blocked;
      return row([bold(component), tag("■ Blocked", true)], reason, [actions?.unblock(component), onMap(component)]);
    }
    const { step } = item;
    return row([bold(titleOf(step)), ...tagsOf(step)], `${step.reason} Due ${clock(step.expected_at)}.`, [
      ...(actions?.forStep(step) ?? []),
      onMap(step.component),
    ]);
  });
}
