import { explain, newId, report, request, routeOf } from "../shared/api.js";
import { ask } from "../shared/dialog.js";
import { button, byId } from "../shared/dom.js";
import { changesIn, fieldsOf } from "./amendment.js";

/** @import {Alert, Board, Crew, FieldEvent, Job, Network, Step} from "../shared/types.js" */
/** @import {Answers, Field, Input} from "../shared/dialog.js" */

const URGENT = { name: "urgent", label: "Urgent: a danger to life", input: { type: "checkbox", value: "true" } };

/** @param {string} name @param {string} label @param {Input} [more] @returns {Field} */
const figure = (name, label, more) => ({ name, label, input: { type: "number", step: "any", min: "0", ...more } });

const REASON = { name: "reason", label: "Why? (optional)" };
const ON_PLANE = [figure("x_km", "x in km (optional)", { min: "" }), figure("y_km", "y in km", { min: "" })];

export function openRecovery() {
  const fields = [
    { name: "id", label: "Name", input: { required: true } },
    { name: "files", label: "Case files", input: { type: "file", multiple: true, required: true } },
  ];
  const text =
    "Choose components.csv, and damage.csv, crews.csv and case.json if you have them. " +
    "For tickets, case.json is enough.";
  ask({ title: "Open a recovery", text, verb: "Open", fields }, async ({ id }, form) => {
    /** @type {{id: string, warnings: string[]}} */
    const opened = await request(routeOf(id), { method: "PUT", body: form });
    const go = () => (location.search = String(new URLSearchParams({ recovery: opened.id })));
    if (opened.warnings.length === 0) go();
    else ask({ title: "Opened, with warnings", text: opened.warnings.join(" "), verb: "Go to it" }, go);
  });
}

/** What a dispatcher can do. */
export class Actions {
  /** @param {string} recovery @param {Network} network */
  constructor(recovery, network) {
    this.recovery = recovery;
    this.network = network;
    /** @type {Field[]} */
    this.place = network.places.some((place) => place?.x_km !== undefined)
      ? ON_PLANE
      : [
          figure("lat", "Latitude (optional)", { min: "-90", max: "90" }),
          figure("lon", "Longitude", { min: "-180", max: "180" }),
        ];
    /** @type {Board | null} */
    this.board = null;
  }

  tools() {
    const [id, skills] = [{ required: true }, { name: "skills", label: "Skills, separated by | (empty for all)" }];
    const ticket = [
      { name: "component", label: "Ticket", input: id },
      figure("customers", "Customers out", id),
      ...this.place,
      URGENT,
    ];
    return [
      this.network.ids.length > 0 && button("Report damage", () => this.damage("")),
      button("Report a ticket", () => this.#ask("Report a ticket", "Report", { type: "outage.reported" }, ticket)),
      button("Add a crew", () =>
        this.#ask("Add a crew", "Add", { type: "crew.available" }, [
          { name: "crew", label: "Crew", input: id },
          skills,
          ...this.place,
        ]),
      ),
      button("Reopen a job", () => this.reopen("")),
      button("Open a recovery", openRecovery),
    ];
  }

  /** @param {string} value */
  damage(value) {
    this.#ask("Report damage", "Report", { type: "damage.reported" }, [
      { name: "component", label: "Component", input: { required: true, value }, hints: this.network.ids },
      { name: "state", label: "State", choices: ["moderate", "minor", "extensive", "complete", "none"] },
      figure("repair_hours", "Expected hours of work (optional)"),
      URGENT,
    ]);
  }

  /** Shows a job in the list, where its own actions are. @param {string} component */
  find(component) {
    const search = /** @type {HTMLInputElement} */ (byId("search"));
    search.value = component;
    search.dispatchEvent(new Event("input"));
    search.focus();
  }

  /** @param {string} value */
  reopen(value) {
    this.#ask("Take back a completion, cancellation or merger", "Reopen", { type: "job.reopened" }, [
      { name: "component", label: "Job", input: { required: true, value } },
      REASON,
    ]);
  }

  /** @param {Alert} alert */
  forAlert({ kind, component, crew, into }) {
    const about = { about: [kind.replaceAll("_", " "), component, crew].filter(Boolean).join(" ") };
    const job = this.board?.jobs.find((open) => open.component === component);
    const mayReopen = kind === "reported_again" || (kind === "held_by_another" && !job);
    return [
      !!component && !!into && button("Merge", () => this.#merge(component, into), about),
      !!component && mayReopen && button("Reopen", () => this.reopen(component), about),
      !!job && !into && button("Amend", () => this.#amend(job), about),
      button("Dismiss", () => this.#send({ type: "alert.dismissed", kind, component, crew }), about),
    ];
  }

  /** @param {Job} job */
  forJob(job) {
    const { component, urgent, blocked_by } = job;
    const about = { about: component };
    const crews = () => this.board?.crews.filter((crew) => crew.status !== "off_duty").map((crew) => crew.crew) ?? [];
    return [
      blocked_by === null
        ? button(
            "Pin",
            () =>
              this.#ask(`Pin a crew to ${component}`, "Pin", { type: "assignment.pinned", component }, [
                { name: "crew", label: "Crew", choices: crews() },
              ]),
            about,
          )
        : button("Unblock", () => this.#send({ type: "repair.unblocked", component }), about),
      button(
        urgent ? "Not urgent" : "Urgent",
        () => this.#send({ type: "job.amended", component, urgent: !urgent }),
        about,
      ),
      button("Amend", () => this.#amend(job), about),
      button("Merge", () => this.#merge(component, ""), about),
      button(
        "Cancel",
        () =>
          this.#ask(`Was ${component} a false alarm?`, "Cancel the job", { type: "job.cancelled", component }, [
            REASON,
          ]),
        about,
      ),
      button("Complete", () => this.#complete(component), about),
    ];
  }

  /** Only the first step can be confirmed, since each is safe only after those before it. @param {Step} step */
  forStep({ step, component, open }) {
    const done = `Has ${component} been ${open ? "opened" : "closed"}?`;
    return [
      step === 1 &&
        button(
          "Confirm",
          () => this.#ask(done, open ? "It is open" : "It is closed", { type: "switch.operated", component, open }),
          {
            about: component,
            primary: true,
          },
        ),
      this.#block(component),
    ];
  }

  /** @param {string} component */
  forSwitch(component) {
    const isSwitch = this.network.switches.some((index) => this.network.ids[index] === component);
    return isSwitch
      ? [button("Report position", () => this.operate(component), { about: component }), this.#block(component)]
      : [];
  }

  /** For any switch that was moved, proposed or not. @param {string} value */
  operate(value) {
    const hints = this.network.switches.map((index) => this.network.ids[index]);
    const fields = [
      { name: "component", label: "Switch", input: { required: true, value }, hints },
      { name: "position", label: "It now stands", choices: ["open", "closed"] },
    ];
    const id = newId();
    ask({ title: "Report a switch", verb: "Report", fields }, ({ component, position }) =>
      this.#report({ type: "switch.operated", component, open: position === "open", id }),
    );
  }

  /** @param {string} component */
  unblock(component) {
    return button("Unblock", () => this.#send({ type: "switch.unblocked", component }), { about: component });
  }

  /** @param {string} component */
  #block(component) {
    const title = `Keep ${component} out of all plans?`;
    return button("Block", () => this.#ask(title, "Block", { type: "switch.blocked", component }, [REASON]), {
      about: component,
    });
  }

  /** @param {Pick<Crew, "crew" | "component" | "open" | "pinned" | "available">} orders */
  forCrew({ crew, component: heading, open, pinned, available }) {
    const component = open === null ? heading : null;
    const about = { about: crew };
    const jobs = () => [
      {
        name: "component",
        label: "Job",
        input: { required: true, value: component ?? "" },
        hints: this.board?.jobs.map((job) => job.component),
      },
    ];
    if (!available) return [button("Bring back", () => this.#send({ type: "crew.available", crew }), about)];
    return [
      pinned
        ? button("Unpin", () => this.#send({ type: "assignment.unpinned", crew }), about)
        : button(
            "Pin",
            () => this.#ask(`Pin ${crew} to a job`, "Pin", { type: "assignment.pinned", crew }, jobs()),
            about,
          ),
      component !== null && button("Complete", () => this.#complete(component), about),
      component !== null && button("Job", () => this.find(component), about),
      button(
        "Stand down",
        () => this.#ask(`Stand ${crew} down?`, "Stand down", { type: "crew.unavailable", crew }),
        about,
      ),
    ];
  }

  /** @param {string} component */
  #complete(component) {
    this.#ask(`Is ${component} repaired?`, "Complete", { type: "repair.completed", component });
  }

  /** @param {Job} job */
  #amend(job) {
    const { component } = job;
    const fields = fieldsOf(job, job.place?.x_km === undefined ? this.place : ON_PLANE, this.#otherJobs(component));
    const id = newId();
    ask({ title: `Amend ${component}`, verb: "Amend", fields }, (_, form) =>
      this.#report({ type: "job.amended", component, ...changesIn(fields, form), id }),
    );
  }

  /** @param {string} component @param {string} value */
  #merge(component, value) {
    this.#ask(`Is ${component} a duplicate?`, "Merge", { type: "job.merged", component }, [
      {
        name: "into",
        label: "The job that stays",
        input: { required: true, value },
        hints: this.#otherJobs(component),
      },
    ]);
  }

  /** @param {string} component */
  #otherJobs(component) {
    return this.board?.jobs.map((job) => job.component).filter((other) => other !== component) ?? [];
  }

  /** @param {FieldEvent} event */
  async #report(event) {
    const { warnings } = await report(this.recovery, { ...event, source: "board" });
    // The service begins each with the event's id, which tells a dispatcher nothing.
    const text = warnings.map((warning) => warning.replace(/^Event '\w+': /, "")).join(" ");
    if (text) ask({ title: "Stored, with a warning", text, verb: "OK" }, () => {});
  }

  /** @param {FieldEvent} event */
  async #send(event) {
    const named = { ...event, id: newId() };
    await this.#report(named).catch((error) =>
      ask({ title: "That did not work", text: explain(error), verb: "Try again" }, () => this.#report(named)),
    );
  }

  /** @param {string} title @param {string} verb @param {FieldEvent} event @param {Field[]} [fields] */
  #ask(title, verb, event, fields) {
    // One id for the dialog: if an answer is lost on its way back, sending again changes nothing twice.
    const id = newId();
    ask({ title, verb, fields }, (/** @type {Answers} */ answers) => this.#report({ ...event, ...answers, id }));
  }
}
