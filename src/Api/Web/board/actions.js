import { explain, newId, report, request, routeOf } from "../shared/api.js";
import { ask } from "../shared/dialog.js";
import { button } from "../shared/dom.js";

/** @import {Board, Crew, FieldEvent, Job, Network} from "../shared/types.js" */
/** @import {Answers, Field, Input} from "../shared/dialog.js" */

const URGENT = { name: "urgent", label: "Urgent: a danger to life", input: { type: "checkbox", value: "true" } };

/** @param {string} name @param {string} label @param {Input} [more] @returns {Field} */
const figure = (name, label, more) => ({ name, label, input: { type: "number", step: "any", min: "0", ...more } });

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
      ? [figure("x_km", "x in km (optional)", { min: "" }), figure("y_km", "y in km", { min: "" })]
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

  /** @param {Pick<Job, "component" | "urgent" | "blocked_by">} job */
  forJob({ component, urgent, blocked_by }) {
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
      button(urgent ? "Not urgent" : "Urgent", () => this.#markUrgent(component, !urgent), about),
      button("Complete", () => this.#complete(component), about),
    ];
  }

  /** @param {Pick<Crew, "crew" | "component" | "pinned" | "available">} orders */
  forCrew({ crew, component, pinned, available }) {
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

  /** @param {string} component @param {boolean} urgent */
  async #markUrgent(component, urgent) {
    try {
      const { amendment } = /** @type {Job} */ (
        await request(`${routeOf(this.recovery)}/jobs/${encodeURIComponent(component)}`)
      );
      if (amendment) await this.#send({ ...amendment, data: { ...amendment.data, urgent } });
    } catch (error) {
      ask(
        { title: "That did not work", text: explain(error), verb: "Try again" },
        () => void this.#markUrgent(component, urgent),
      );
    }
  }

  /** @param {FieldEvent} event */
  async #send(event) {
    const named = { ...event, id: newId(), source: "board" };
    await report(this.recovery, named).catch((error) =>
      ask({ title: "That did not work", text: explain(error), verb: "Try again" }, () => report(this.recovery, named)),
    );
  }

  /** @param {string} title @param {string} verb @param {FieldEvent} event @param {Field[]} [fields] */
  #ask(title, verb, event, fields) {
    // One id for the dialog: if an answer is lost on its way back, sending again changes nothing twice.
    const id = newId();
    ask({ title, verb, fields }, (/** @type {Answers} */ answers) =>
      report(this.recovery, { ...event, ...answers, id, source: "board" }),
    );
  }
}
