import { byId, h, renderList } from "../../shared/dom.js";

/**
 * @typedef {{state: "up" | "degraded" | "down" | "unused", cause: string | null}} Part
 * @typedef {{parts: Record<string, Part>, other_nodes: {node: string, parts: Record<string, Part>}[]}} Health
 */

const ASK_EVERY_MS = 3000;

/** @type {Record<string, string>} */
const NAMES = {
  start: "The service",
  journal: "The journal",
  cluster: "The cluster",
  intake: "Intake from Kafka",
  assignments_publisher: "Publishing assignments",
  plans_publisher: "Publishing plans",
  dead_letters_publisher: "Publishing dead letters",
  planning: "Planning",
  estimates: "Estimating",
  views: "Building views",
  sign_in: "Sign-in",
  push: "Pushing to phones",
};

/** @param {Record<string, Part>} parts @param {string} where */
const troublesOf = (parts, where) =>
  Object.entries(parts)
    .filter(([, part]) => part.cause !== null)
    .map(([name, part]) => ({ what: `${NAMES[name] ?? name} is ${part.state}${where}.`, cause: part.cause }));

/**
 * Shows each part of the service that is not up. It asks apart from the board's stream, which ends when the journal is
 * down.
 */
export async function watchHealth() {
  const list = byId("health");
  for (;;) {
    try {
      // A part that is down makes it a 503, with the same body.
      const health = /** @type {Health} */ (
        await (await fetch("health", { signal: AbortSignal.timeout(15_000) })).json()
      );
      const troubles = [
        ...troublesOf(health.parts, ""),
        ...health.other_nodes.flatMap((other) => troublesOf(other.parts, ` on node ${other.node}`)),
      ];
      renderList(list, troubles, ({ what, cause }) => h("li", {}, h("strong", {}, what), ` ${cause}`));
      list.hidden = troubles.length === 0;
      byId("healthy").hidden = troubles.length > 0;
    } catch {
      // The board says by itself that the service cannot be reached.
      list.hidden = true;
      byId("healthy").hidden = true;
    }
    await new Promise((resume) => setTimeout(resume, ASK_EVERY_MS));
  }
}
