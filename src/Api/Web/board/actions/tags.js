/** A tag keeps a switch out of all plans. The office and each crew hold their own. */

import { keepCurrent } from "../../shared/dialog.js";
import { Warnings } from "../../shared/warnings.js";
import { tagText } from "../wording.js";
import { crewField, REASON, requireKnownCrew } from "./fields.js";
import { switchSeen } from "./conditions.js";

/** @import {Board} from "../board.js" */
/** @import {Command, Tag} from "../types.js" */

/** @param {string} component @param {Tag} tag */
const tagged = (component, { crew, reason }) => ({ type: "switch.blocked", component, crew, reason });

/** @param {string} component @param {string | null | undefined} crew None for the office. */
const lifted = (component, crew) => ({ type: "switch.unblocked", component, crew, only_this: true });

/** @param {Tag} tag */
export const holderOf = ({ crew }) => crew ?? "the office";

/** @param {Board} board @param {string} component */
export function blockSwitch({ recovery, actions }, component) {
  const fields = [REASON, crewField(recovery, "The crew whose tag it is (empty for the office)")];
  const seen = switchSeen(recovery, component, ["tags"]);
  const text = recovery
    .tagsOn(component)
    .map((tag) => `${tagText(tag)}. Another tag of ${holderOf(tag)} replaces this.`);
  const question = { title: `Keep ${component} out of all plans?`, text: text.join("\n"), verb: "Block", fields };
  actions.confirm(question, ({ crew, reason }) => {
    requireKnownCrew(recovery, crew);
    const earlier = recovery.tagsOn(component).find((tag) => tag.crew === crew);
    return {
      done: `Blocked switch ${component}.`,
      events: [{ type: "switch.blocked", component, crew, reason }],
      seen,
      undo: [earlier ? tagged(component, earlier) : lifted(component, crew)],
    };
  });
}

/** @param {Board} board @param {string} component @param {Tag} tag */
export function liftTag({ recovery, actions }, component, tag) {
  const seen = switchSeen(recovery, component, ["tags"]);
  const title = `Has ${holderOf(tag)} lifted its tag on ${component}?`;
  actions.confirm({ title, text: tagText(tag), verb: "Lift tag" }, () => ({
    done: `Lifted the tag of ${holderOf(tag)} on ${component}.`,
    events: [lifted(component, tag.crew)],
    seen,
    undo: [tagged(component, tag)],
  }));
}

/** Lifts every tag. @param {Board} board @param {string} component */
export function unblockSwitch({ recovery, actions }, component) {
  const warnings = new Warnings("Lift every tag all the same");
  const text = recovery.tagsOn(component).map(tagText).join("\n");
  const seen = switchSeen(recovery, component, ["tags"]);
  const question = { title: `May plans move ${component} again?`, text, body: [warnings.element], verb: "Unblock" };
  const dialog = actions.confirm(question, () => {
    warnings.requireConsent();
    return {
      done: `Unblocked switch ${component}.`,
      events: [{ type: "switch.unblocked", component }],
      seen,
      undo: recovery.tagsOn(component).map((tag) => tagged(component, tag)),
    };
  });
  keepCurrent(dialog, () => {
    const ofCrews = recovery.tagsOn(component).filter((tag) => tag.crew);
    warnings.show(ofCrews.map(({ crew }) => `This lifts the tag of crew ${crew}, which may rely on it.`));
  });
}

/** @param {Board} board @param {string} component @returns {Command[]} */
export function tagCommands(board, component) {
  const tags = board.recovery.tagsOn(component);
  const commands = [
    { label: "Block switch", run: () => blockSwitch(board, component) },
    ...tags.map((tag) => ({ label: `Lift tag of ${holderOf(tag)}`, run: () => liftTag(board, component, tag) })),
    tags.length > 0 && { label: "Unblock switch", run: () => unblockSwitch(board, component) },
  ];
  return commands.filter((command) => !!command);
}
