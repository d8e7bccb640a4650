import { ask } from "../shared/dialog.js";
import { button, byId, h, quiet, show, tag } from "../shared/dom.js";
import { STATUS } from "../shared/words.js";

/** @import {Crew, FieldEvent, Place} from "../shared/types.js" */

/**
 * The orders as they will be once the phone's own reports have arrived.
 * @param {Crew} crew @param {FieldEvent} event @returns {Crew}
 */
export function after(crew, event) {
  const free = {
    ...crew,
    component: null,
    place: null,
    pinned: false,
    urgent: false,
    address: null,
    note: null,
    hazard: null,
    open: null,
    step: null,
    reason: "Your next job comes once the office has your report.",
  };
  if (event.type === "alert.dismissed") return { ...crew, not_clear: null };
  if (event.type === "crew.unavailable") return { ...free, status: "off_duty", available: false, reason: "" };
  if (event.type === "crew.available")
    return crew.available ? crew : { ...free, status: "standing_by", available: true };
  if (event.component !== crew.component || event.type === "repair.estimated") return crew;
  if (event.type === "assignment.accepted") return { ...crew, accepted: true };
  return event.type === "repair.started" ? { ...crew, status: "working" } : { ...free, status: "standing_by" };
}

/** The phone's own map program takes the link, so it works with downloaded maps. @param {Place | null} place */
function whereIs(place) {
  if (place?.lat === undefined || place.lon === undefined) {
    return quiet(
      place?.x_km === undefined
        ? "No place is on record."
        : `At x ${place.x_km} km, y ${place.y_km} km on the network map.`,
    );
  }
  const at = `${place.lat.toFixed(6)},${place.lon.toFixed(6)}`;
  const href = /iPhone|iPad|Macintosh/.test(navigator.userAgent) ? `maps://?daddr=${at}` : `geo:${at}?q=${at}`;
  return h("a", { className: "button", href }, `Navigate to ${place.lat.toFixed(4)}, ${place.lon.toFixed(4)}`);
}

/** It stays until the crew confirms. @param {Crew} orders @param {((event: FieldEvent) => void) | null} send */
function drawNotClear({ crew, not_clear: alert }, send) {
  byId("not-clear").hidden = !alert;
  show(byId("not-clear"), alert ? [alert] : [], ({ kind, component, text }) =>
    h(
      "div",
      {},
      h("strong", {}, text),
      !!send && button("We are clear", () => send({ type: "alert.dismissed", kind, component, crew })),
    ),
  );
}

/** @param {Crew} orders @param {((event: FieldEvent) => void) | null} send Null for somebody who may only look. */
export function drawOrders(orders, send) {
  const { crew, component, status, accepted, available, urgent, pinned, reason, place } = orders;
  const words = status === "assigned" ? (accepted ? "On the way" : "Not yet accepted") : STATUS[status];
  const texts = [orders.hazard && `⚠ Hazard: ${orders.hazard}`, orders.address, orders.note].filter((text) => !!text);
  // Orders that the phone kept from before an upgrade have no word on switches.
  const open = orders.open ?? null;
  const title =
    component === null ? words : `${open === null ? "" : open ? "Open switch " : "Close switch "}${component}`;
  const card =
    component === null
      ? [{ title: words, reason }]
      : [{ tags: [words, urgent, pinned] }, { title, reason }, { texts }, { place }];
  drawNotClear(orders, send);
  show(byId("job"), /** @type {object[]} */ (card), (part) => {
    if ("tags" in part) return h("p", {}, tag(words), urgent && tag("! Urgent", true), pinned && tag("Pinned"));
    if ("texts" in part) return h("div", {}, ...texts.map((text) => h("p", {}, text)));
    return "place" in part ? whereIs(place) : h("div", {}, h("h2", {}, title), h("p", {}, reason));
  });
  show(byId("next"), orders.next, (next) =>
    h("li", {}, h("strong", { className: "what" }, next.component), quiet(`${Math.round(100 * next.chance)}% chance`)),
  );
  if (!send) return;

  /** @param {string} type */
  const tell = (type) => () => send({ type, crew, component });
  /**
   * @param {string} type
   * @param {string} title
   * @param {string} verb
   * @param {import("../shared/dialog.js").Field[]} fields
   */
  const explain = (type, title, verb, fields) => () =>
    ask({ title, verb, fields }, (answers) => send({ type, crew, component, ...answers }));
  const reasons = (/** @type {string[]} */ hints) => [{ name: "reason", label: "Why?", hints }];
  const hours = {
    name: "remaining_hours",
    label: "Hours of work left",
    input: { type: "number", min: "0", max: "10000", step: "any", inputMode: "decimal", required: true },
  };
  const [hasJob, isWorking] = [component !== null && open === null, status === "working"];
  const moved = open ? "open" : "closed";
  const confirm = () =>
    ask(
      {
        title: `Is ${component} ${moved}?`,
        text: orders.step === 1 ? "" : "It is not this switch's turn yet. Report it only if it has been moved.",
        verb: `It is ${moved}`,
      },
      () => send({ type: "switch.operated", crew, component, open }),
    );
  const isNew = hasJob && !accepted && !isWorking;
  /** @type {[shown: boolean, label: string, act: () => void, primary?: boolean][]} */
  const buttons = [
    [open !== null && !accepted, "Accept", tell("assignment.accepted"), true],
    [open !== null, open ? "Opened" : "Closed", confirm, accepted && orders.step === 1],
    [
      open !== null,
      "Cannot move it",
      explain("switch.blocked", `${component} cannot be moved`, "Send", reasons(["Jammed", "No access", "Tagged out"])),
    ],
    [isNew, "Accept", tell("assignment.accepted"), true],
    [hasJob && !isNew && !isWorking, "Arrived", tell("repair.started"), true],
    [
      component !== null && !isWorking,
      "Decline",
      explain(
        "assignment.declined",
        `Decline ${component}?`,
        "Decline",
        reasons(["Wrong equipment", "Too far", "Out of hours"]),
      ),
    ],
    [isNew, "Arrived", tell("repair.started")],
    [hasJob, "Done", tell("repair.completed"), isWorking],
    [hasJob, "New estimate", explain("repair.estimated", "New estimate", "Send", [hours])],
    [
      hasJob,
      "Blocked",
      explain(
        "repair.blocked",
        `${component} is blocked`,
        "Send",
        reasons(["Road closed", "No parts", "No clearance"]),
      ),
    ],
    [
      available,
      "Off duty",
      explain("crew.unavailable", hasJob ? "Go off duty, and give the job back?" : "Go off duty?", "Go off duty", []),
    ],
    [!available, "On duty", tell("crew.available"), true],
  ];
  const shown = buttons
    .filter(([isShown]) => isShown)
    .map(([, label, act, primary]) => ({ label, act, primary, component, step: orders.step }));
  show(byId("buttons"), shown, ({ label, act, primary }) => {
    // A finger that was on its way to the last job's button must not land on this one's.
    const made = Object.assign(button(label, act, { primary }), { disabled: true });
    setTimeout(() => (made.disabled = false), 700);
    return made;
  });
}
