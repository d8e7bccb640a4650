/** The light of the screen, and Web Push. */

import { Mistake, post, request, routeOf } from "../shared/api.js";
import { showError } from "../shared/dialog.js";
import { button, byId } from "../shared/dom.js";
import { recall, remember } from "./storage.js";

/** @import {Features} from "../shared/types.js" */

const LIGHTS = ["Auto", "Day", "Night"];

function lightButton() {
  const use = (/** @type {string} */ light) => {
    document.documentElement.dataset.light = light;
    made.textContent = `Screen: ${light}`;
    remember("light", light);
  };
  const made = button("", () => use(LIGHTS[(LIGHTS.indexOf(recall("light") ?? "") + 1) % LIGHTS.length]));
  use(recall("light") ?? LIGHTS[0]);
  return made;
}

/** @param {string} key */
async function subscribe(key) {
  if (!("PushManager" in window) || !navigator.serviceWorker) {
    throw new Mistake(
      "This browser takes no push here. It needs https, and on an iPhone this page on the home screen.",
    );
  }
  if ((await Notification.requestPermission()) !== "granted") {
    throw new Mistake("Notifications are not allowed. Allow them for this site in the browser's settings.");
  }
  const { pushManager } = await navigator.serviceWorker.ready;

  // One that was made for an earlier key stands in the way.
  await (await pushManager.getSubscription())?.unsubscribe();
  return pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: key }).catch((error) => {
    throw new Mistake(`The phone's push service cannot be reached: ${error.message}`);
  });
}

/** @param {string} recovery @param {string} crew @param {string} key */
async function pushButton(recovery, crew, key) {
  const register = (/** @type {PushSubscription} */ subscription) =>
    post(`${routeOf(recovery)}/push-subscriptions`, { ...subscription.toJSON(), crew });
  const worker = await navigator.serviceWorker?.getRegistration("crew");
  let active = (await worker?.pushManager?.getSubscription()) ?? null;

  // A subscription ends with its token, so each visit renews it.
  if (active) await register(active).catch(() => (active = null));
  const label = () => `Push: ${active ? "on" : "off"}`;
  const made = button(label(), async () => {
    try {
      const next = active ? null : await subscribe(key);
      await (next ? register(next) : active?.unsubscribe());
      active = next;
      made.textContent = label();
    } catch (error) {
      showError(error);
    }
  });
  return made;
}

/** @param {string} recovery @param {string} crew @param {boolean} mayReport */
export async function drawSettings(recovery, crew, mayReport) {
  byId("settings").append(lightButton());
  const features = /** @type {Features | null} */ (await request("api/features").catch(() => null));
  if (features?.push_key && mayReport) byId("settings").append(await pushButton(recovery, crew, features.push_key));
}
