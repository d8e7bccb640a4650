/** Reports damage that a crew has come upon, as a ticket at the place where it stands. */

import { Mistake } from "../shared/api.js";
import { ask } from "../shared/dialog.js";
import { h } from "../shared/dom.js";
import { number } from "../shared/words.js";

/** @import {FieldEvent, Orders, Place} from "../shared/types.js" */

const FIELDS = [
  {
    name: "note",
    label: "What is it?",
    input: { required: true },
    shortcuts: ["Wire down", "Broken pole", "Tree on line"],
  },
  { name: "address", label: "Address or landmark" },
  { name: "customers", label: "Customers out, if you know", input: { type: "number", min: "0", inputMode: "numeric" } },
  { name: "urgent", label: "A danger to life", input: { type: "checkbox", value: "true" } },
];

/** @returns {Promise<GeolocationCoordinates | null>} */
const locate = () =>
  new Promise((resolve) =>
    navigator.geolocation.getCurrentPosition(
      ({ coords }) => resolve(coords),
      () => resolve(null),
      { enableHighAccuracy: true, timeout: 20_000, maximumAge: 30_000 },
    ),
  );

/** @param {Orders} orders @param {(event: FieldEvent) => void} send */
export function reportDamage({ crew, component, status, place: site }, send) {
  /** @type {Place | null} */
  let place = status === "working" ? site : null;
  const otherwise = place ? `It is put at ${component}.` : "Give the address.";
  const where = h("p", { role: "status" }, `Finding your place… Until then: ${otherwise}`);

  // A phone's place on the globe means nothing to a network on a plane.
  void (site?.x_km === undefined ? locate() : Promise.resolve(null)).then((coords) => {
    if (coords) place = { lat: +coords.latitude.toFixed(6), lon: +coords.longitude.toFixed(6) };
    where.textContent = coords
      ? `Here, within ${number(coords.accuracy)} m.`
      : `The phone gives no place. ${otherwise}`;
  });
  ask({ title: "New damage", body: [where], verb: "Send", fields: FIELDS }, (answers, id) => {
    if (!place && !answers.address) throw new Mistake("Give the address, since the phone has no place.");
    send({ type: "outage.reported", component: `found-${crew}-${id.slice(0, 6)}`, customers: 0, ...answers, ...place });
  });
}
