/** Starts a recovery. */

import { explain, request, routeOf } from "../../shared/api.js";
import { ask } from "../../shared/dialog.js";
import { text } from "./fields.js";
import { settingFields } from "./recovery.js";

/** @typedef {{id: string, warnings: string[]}} Opened */

const OF_CASE = /^(case\.json$|(components|crews|roads)\.)/i;

const MOST_WARNINGS = 12;

/** @param {File} file */
const holdsEvents = (file) => /^events\./i.test(file.name);

/** @param {string} id */
export const goTo = (id) => (location.search = String(new URLSearchParams({ recovery: id })));

/**
 * A case's own case.json goes before the form.
 * @param {string} id @param {object} settings @param {File[]} files
 * @param {{source: string, "devices-by-type": string}} importing
 */
async function open(id, settings, files, importing) {
  const form = new FormData();
  files.forEach((file) => form.append("files", file));
  if (!files.some((file) => file.name.toLowerCase() === "case.json")) form.append("case", JSON.stringify(settings));
  const isNetwork = files.length > 0 && !files.some((file) => OF_CASE.test(file.name));
  const query = new URLSearchParams({ import: String(isNetwork || importing.source !== ""), ...importing });
  return /** @type {Promise<Opened>} */ (request(`${routeOf(id)}?${query}`, { method: "PUT", body: form }));
}

/** Gives what a dispatcher should know of it. @param {string} id @param {File} file */
async function sendEvents(id, file) {
  try {
    /** @type {{warnings: string[]}} */
    const { warnings } = await request(`${routeOf(id)}/events`, { method: "POST", body: file });
    return warnings.map((warning) => `${file.name}: ${warning}`);
  } catch (error) {
    return [`${file.name}: ${explain(error)}`];
  }
}

export function startRecovery() {
  const fields = [
    text("id", "Name", "", { required: true }),
    ...settingFields(Intl.DateTimeFormat().resolvedOptions().timeZone),
    { name: "files", label: "Files (optional)", input: { type: "file", multiple: true } },
    text("source", "Where power enters, if the network does not say (optional)"),
    { name: "devices", label: "Types such as fuse and switch are devices", input: { type: "checkbox", value: "true" } },
  ];
  const about =
    "With no files it begins empty, for tickets. Or choose a case's files: components.csv, damage.csv, crews.csv, " +
    "roads.osm, events.csv, and case.json, which then gives the settings. In place of components.csv " +
    "you can give the files or the zip of a network: GIS layers, CIM, OpenDSS, pandapower, MATPOWER or tables.";
  ask({ title: "Start a recovery", text: about, verb: "Start", fields }, async (answers, _, form) => {
    const { id, source = "", devices = "false", ...settings } = answers;
    const files = form.getAll("files").flatMap((file) => (file instanceof File && file.name ? [file] : []));
    const opened = await open(
      id,
      settings,
      files.filter((file) => !holdsEvents(file)),
      { source, "devices-by-type": devices },
    );
    for (const file of files.filter(holdsEvents)) opened.warnings.push(...(await sendEvents(opened.id, file)));
    const warnings = opened.warnings.slice(0, MOST_WARNINGS).join("\n");
    if (warnings)
      ask({ title: "Started, with warnings", text: warnings }).addEventListener("close", () => goTo(opened.id));
    else goTo(opened.id);
  });
}
