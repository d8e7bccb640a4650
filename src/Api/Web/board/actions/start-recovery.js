/** Starts a recovery. */

import { explain, UserError, fetchOrRefuse, Refusal, request, routeOf } from "../../shared/api.js";
import { ask, inputOf } from "../../shared/dialog.js";
import { button, fill, h } from "../../shared/dom.js";
import { textField } from "./fields.js";
import { IMPORT_FIELDS, importQuery } from "./import-fields.js";
import { settingFields } from "./recovery.js";

/** @import {Answers} from "../../shared/dialog.js" */
/** @import {RecoverySummary} from "../../shared/types.js" */

/** @typedef {{id: string, warnings: string[]}} Opened */

const OF_CASE = /^(case\.json$|(components|crews|roads)\.)/i;

const UPLOAD_MS = 300_000;

const ABOUT =
  "With no files it begins empty, for tickets. Or choose a case's files: components.csv, damage.csv, crews.csv, " +
  "roads.osm, events.csv, and case.json, which then gives the settings. In place of components.csv " +
  "you can give the files or the zip of a network: GIS layers, CIM, OpenDSS, pandapower, MATPOWER or tables.";

const READ_AGAIN =
  "Names in double quotes are fields of Start a recovery. To change one, start again under a new name.";

/** @param {File} file */
const holdsEvents = (file) => /^events\./i.test(file.name);

/** @param {string} id */
export const goTo = (id) => (location.search = String(new URLSearchParams({ recovery: id })));

/** @param {unknown} error @param {number} status */
function nullIfRefused(error, status) {
  if (error instanceof Refusal && error.status === status) return null;
  throw error;
}

/** @param {string} id @returns {Promise<RecoverySummary | null>} */
const recoveryNamed = (id) => request(routeOf(id)).catch((error) => nullIfRefused(error, 404));

/**
 * A case's own case.json goes before the form.
 * @param {Answers} answers @param {File[]} files
 * @returns {Promise<Opened | null>} Null if the name has been taken meanwhile.
 */
async function create(answers, files) {
  const { id, time_zone, customers_total, source } = answers;
  const body = new FormData();
  files.forEach((file) => body.append("files", file));
  if (!files.some((file) => file.name.toLowerCase() === "case.json")) {
    body.append("case", JSON.stringify({ time_zone, customers_total }));
  }
  const isNetwork = files.length > 0 && !files.some((file) => OF_CASE.test(file.name));
  const query = importQuery(answers);
  query.set("import", String(isNetwork || !!source));
  const init = { method: "PUT", body, signal: AbortSignal.timeout(UPLOAD_MS) };
  const response = await fetchOrRefuse(`${routeOf(id)}?${query}`, init).catch((error) => nullIfRefused(error, 409));
  return response?.status === 201 ? response.json() : null;
}

/** Gives what a dispatcher should know of it. @param {string} id @param {Answers} answers @param {File} file */
async function sendEvents(id, answers, file) {
  try {
    /** @type {{warnings: string[]}} */
    const { warnings } = await request(`${routeOf(id)}/events?${importQuery(answers)}`, { method: "POST", body: file });
    return warnings.map((warning) => `${file.name}: ${warning}`);
  } catch (error) {
    return [`${file.name}: ${explain(error)}`];
  }
}

/** @param {Opened} opened */
function showWarnings({ id, warnings }) {
  const list = h("ul", { className: "rows long", tabIndex: 0 }, ...warnings.map((warning) => h("li", {}, warning)));
  const question = { title: "Started, with warnings", text: READ_AGAIN, body: [list], isWide: true };
  ask(question).addEventListener("close", () => goTo(id));
}

/** They mean nothing without files. @param {HTMLDialogElement} dialog */
function showImportFields(dialog) {
  const hasFiles = !!inputOf(dialog, "files").files?.length;
  for (const { name } of IMPORT_FIELDS) {
    inputOf(dialog, name).closest(".field")?.toggleAttribute("hidden", !hasFiles);
  }
}

export function startRecovery() {
  const fields = [
    textField("id", "Name", "", { required: true }),
    ...settingFields(Intl.DateTimeFormat().resolvedOptions().timeZone),
    { name: "files", label: "Files (optional)", input: { type: "file", multiple: true } },
    ...IMPORT_FIELDS,
  ];
  const toOld = h("p", { hidden: true });

  /** @param {RecoverySummary} old */
  function refuseUsedName({ id, closed }) {
    const openOld = button(`Open ${id}`, () => goTo(id));
    fill(toOld, openOld).hidden = false;
    inputOf(dialog, "id").select();
    const kind = closed ? "a closed recovery" : "a recovery";
    return new UserError(
      `There is already ${kind} named ${id}. Nothing was started. Give another name, or open that one.`,
    );
  }

  const question = { title: "Start a recovery", text: ABOUT, verb: "Start", fields, hasColumns: true };
  const dialog = ask(question, async (answers, _, form) => {
    toOld.hidden = true;
    const old = await recoveryNamed(answers.id);
    if (old) throw refuseUsedName(old);

    const files = form.getAll("files").flatMap((file) => (file instanceof File && file.name ? [file] : []));
    const ofCase = files.filter((file) => !holdsEvents(file));
    const opened = await create(answers, ofCase);
    if (!opened) throw refuseUsedName({ id: answers.id, closed: false });

    for (const file of files.filter(holdsEvents)) {
      opened.warnings = opened.warnings.concat(await sendEvents(opened.id, answers, file));
    }
    if (opened.warnings.length > 0) showWarnings(opened);
    else goTo(opened.id);
  });
  dialog.querySelector(".error")?.after(toOld);
  inputOf(dialog, "files").onchange = () => showImportFields(dialog);
  showImportFields(dialog);
}
