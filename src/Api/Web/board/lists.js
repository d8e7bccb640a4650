import { button, byId, h, quiet, say, show, tag } from "../shared/dom.js";
import { clock, count, number, span, STATUS } from "../shared/words.js";

/** @import {Board, Job} from "../shared/types.js" */
/** @import {Child} from "../shared/dom.js" */
/** @import {Actions} from "./actions.js" */

/** The search reaches the rest. */
const JOBS_SHOWN = 100;

/** The events that can be taken back. */
const ENDINGS = ["repair.completed", "job.cancelled", "job.merged"];

/** @param {Child[]} heading @param {string} note @param {Child[]} [buttons] */
export const row = (heading, note, buttons = []) =>
  h(
    "li",
    {},
    h("p", { className: "what" }, ...heading),
    h("div", { className: "buttons" }, ...buttons),
    !!note && quiet(note),
  );

/** @param {string} text */
export const bold = (text) => h("strong", {}, text);

/** @param {string} text */
const chip = (text) => h("li", {}, text);

/** @param {Job} job */
const tagsOf = (job) => [
  tag(`${job.state ?? count(job.customers ?? 0, "customer")} · ${span(job.work_hours)}`),
  job.urgent && tag("! Urgent", true),
  job.blocked_by !== null && tag("■ Blocked", true),
  job.crews_needed > 1 && tag(`${job.crews_needed} crews`),
  job.hazard !== null && tag(`Hazard: ${job.hazard}`, true),
  !!job.etr?.tell_customers && tag(`Tell customers ${clock(job.etr.tell_customers)}`),
];

/** @param {Board} board @param {Actions | null} actions @param {(job: Job) => void} locate */
export function drawLists(board, actions, locate) {
  if (actions) actions.board = board;
  const { status } = board;
  show(
    byId("alerts"),
    status.alerts.slice(0, JOBS_SHOWN).map((alert) => ({ ...alert, mayAct: !!actions })),
    (alert) => row([alert.text], `Since ${clock(alert.since)}`, actions?.forAlert(alert)),
  );
  say(
    byId("alert-count"),
    number(status.alerts_total) + (status.alerts_total > JOBS_SHOWN ? `, the first ${JOBS_SHOWN} shown` : ""),
  );

  const crews = board.crews.map((crew) => ({ ...crew, at: null, next: null, epoch: null, mayAct: !!actions }));
  show(byId("crews"), crews, (crew) => {
    const page = h(
      "a",
      { href: `crew?${new URLSearchParams({ recovery: status.id, crew: crew.crew })}`, target: "_blank" },
      bold(crew.crew),
    );
    const tags = [tag(STATUS[crew.status]), crew.pinned && tag("Pinned"), crew.urgent && tag("! Urgent", true)];
    const heading = [
      page,
      crew.name !== null && ` ${crew.name}`,
      crew.component !== null && ` → ${crew.open === null ? "" : crew.open ? "open " : "close "}${crew.component}`,
    ];
    return row([...heading, ...tags], crew.reason, actions?.forCrew(crew));
  });
  say(byId("crew-count"), `${number(status.crews_on_duty)} of ${number(crews.length)} on duty`);

  const unaccepted = board.crews.filter((crew) => crew.status === "assigned" && !crew.accepted);
  show(
    byId("unaccepted"),
    unaccepted.map((crew) => `${crew.crew} → ${crew.component}`),
    chip,
  );
  say(byId("unaccepted-count"), number(unaccepted.length));

  const words = /** @type {HTMLInputElement} */ (byId("search")).value.trim().toLowerCase();
  const waiting = board.jobs.filter((job) => job.crew === null);
  // A job that a crew holds is found too, so that a search never ends in doubt.
  const found = words
    ? board.jobs.filter((job) =>
        [job.component, job.state, job.reason, job.address, job.note].join(" ").toLowerCase().includes(words),
      )
    : waiting;
  found.sort(
    (one, other) => +other.component.toLowerCase().includes(words) - +one.component.toLowerCase().includes(words),
  );
  byId("queue").dataset.empty = words ? "No job matches." : "Nothing is waiting.";
  show(
    byId("queue"),
    found.slice(0, JOBS_SHOWN).map((job) => ({ ...job, mayAct: !!actions })),
    (job) =>
      row(
        [bold(job.component), ...tagsOf(job), job.crew !== null && tag(`with ${job.crews.join(", ")}`)],
        [job.reason, job.address, job.note].filter(Boolean).join(" · "),
        [button("Map", () => locate(job), { about: job.component }), ...(actions?.forJob(job) ?? [])],
      ),
  );
  say(
    byId("queue-count"),
    (words ? `${number(found.length)} found` : count(waiting.length, "job")) +
      (found.length > JOBS_SHOWN ? `, the first ${JOBS_SHOWN} shown` : ""),
  );

  show(byId("refused"), board.refused, (event) =>
    row([event.cause], [clock(event.time), event.type, event.by].filter(Boolean).join(" · ")),
  );
  show(byId("unmatched"), status.unmatched.slice(0, JOBS_SHOWN), chip);
  show(byId("recent"), board.recent, (event) =>
    row([bold(event.type.replace(".", " ")), " ", [event.component, event.crew].filter(Boolean).join(" · ")], "", [
      ENDINGS.includes(event.type) &&
        !!actions &&
        button("Reopen", () => actions.reopen(event.component ?? ""), { about: `${event.component}` }),
      quiet([event.by, clock(event.time)].filter(Boolean).join(" · ")),
    ]),
  );
}

/** @param {Board} board @param {{id: string, note: string} | null} picked @param {Actions | null} actions */
export function drawPicked(board, picked, actions) {
  const job = board.jobs.find((open) => open.component === picked?.id);
  const items = picked && (job || picked.note) ? [{ ...picked, job, mayAct: !!actions }] : [];
  byId("picked").hidden = items.length === 0;
  show(byId("picked"), items, ({ id, note }) => {
    const buttons = [
      ...((job
        ? actions?.forJob(job)
        : [actions && button("Report damage", () => actions.damage(id), { about: id })]) ?? []),
      ...(actions?.forSwitch(id) ?? []),
    ];
    return h(
      "div",
      {},
      h("p", {}, bold(id), " ", ...(job ? tagsOf(job) : [])),
      quiet(note),
      h("div", { className: "buttons" }, ...buttons),
    );
  });
}
