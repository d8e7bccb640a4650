/** Web Push. The button says "on" only for a subscription that the service has, and can push to. */

import { UserError, post, request, routeOf } from "../shared/api.js";
import { showError } from "../shared/dialog.js";
import { button, byId } from "../shared/dom.js";
import { token } from "../shared/tokens.js";

/** @import {Features} from "../shared/types.js" */

/** Holds what offline.js needs to renew the subscription while the page is closed. It cannot read localStorage. */
const RENEWAL = "crew-push";

const registration = async () => navigator.serviceWorker?.getRegistration("crew");

/** @returns {Promise<{endpoint: string} | undefined>} */
const recallRenewal = async () => (await window.caches?.match(RENEWAL, { cacheName: RENEWAL }))?.json();

const forgetRenewal = async () => window.caches?.delete(RENEWAL);

/** The notifications show orders, and the renewal holds the token. */
export async function erasePushes() {
  await forgetRenewal();
  const shown = (await (await registration())?.getNotifications?.()) ?? [];
  shown.forEach((notification) => notification.close());
}

/** @param {PushSubscription} subscription @param {string} key In base64url. */
function isForKey({ options }, key) {
  const bytes = new Uint8Array(options.applicationServerKey ?? new ArrayBuffer(0));
  return String.fromCharCode(...bytes) === atob(key.replaceAll("-", "+").replaceAll("_", "/"));
}

async function requirePermission() {
  if (!("PushManager" in window) || !navigator.serviceWorker) {
    throw new UserError(
      "This browser takes no push here. It needs https, and on an iPhone this page on the home screen.",
    );
  }
  if ((await Notification.requestPermission()) !== "granted") {
    throw new UserError("Notifications are not allowed. Allow them for this site in the browser's settings.");
  }
}

export class PushButton {
  #button = button("", () => this.#toggle().catch(showError));
  #key = "";
  /** @type {PushSubscription | null} */
  #active = null;

  /** @param {string} recovery @param {string} crew */
  constructor(recovery, crew) {
    this.route = `${routeOf(recovery)}/push-subscriptions`;
    this.crew = crew;
  }

  /** For each new connection: a subscription ends with its token, and the service may have another key by now. */
  async refresh() {
    const features = /** @type {Features | null} */ (await request("api/features").catch(() => null));
    if (!features) return;
    if (!features.push_key) return this.#button.remove();
    this.#key = features.push_key;
    this.#show(await this.#renew().catch(() => null));
    if (!this.#button.isConnected) byId("settings").append(this.#button);
  }

  /** Null if push is off. An iPhone subscribes only on a tap, so there this may fail. */
  async #renew() {
    const known = await (await registration())?.pushManager?.getSubscription();
    if (known && isForKey(known, this.#key) && (await this.#register(known))) return known;
    const earlier = known ?? (await recallRenewal());
    return earlier && Notification.permission === "granted" ? this.#subscribe(earlier.endpoint) : null;
  }

  async #toggle() {
    if (this.#active) {
      await forgetRenewal();

      // The service worker may have replaced the one that the page knows.
      const current = await (await registration())?.pushManager.getSubscription();
      await current?.unsubscribe();
      this.#show(null);
    } else {
      await requirePermission();
      this.#show(await this.#subscribe());
    }
  }

  /** @param {string} [replaces] The endpoint of a subscription that is dead. */
  async #subscribe(replaces) {
    const { pushManager } = await navigator.serviceWorker.ready;

    // A browser keeps one subscription, and would give the dead one again.
    await (await pushManager.getSubscription())?.unsubscribe();
    const made = await pushManager
      .subscribe({ userVisibleOnly: true, applicationServerKey: this.#key })
      .catch((error) => {
        throw new UserError(`The phone's push service cannot be reached: ${error.message}`);
      });
    await this.#register(made, replaces);
    return made;
  }

  /**
   * @param {PushSubscription} subscription @param {string} [replaces]
   * @returns {Promise<boolean>} False if its push service has ended it.
   */
  async #register(subscription, replaces) {
    const { route, crew } = this;
    const members = subscription.toJSON();
    /** @type {{was_gone: boolean}} */
    const answer = await post(route, { ...members, crew, replaces });
    const renewal = JSON.stringify({ route, crew, token: token(), endpoint: members.endpoint });
    await (await caches.open(RENEWAL)).put(RENEWAL, new Response(renewal));
    return !answer.was_gone;
  }

  /** @param {PushSubscription | null} active */
  #show(active) {
    this.#active = active;
    this.#button.textContent = `Push: ${active ? "on" : "off"}`;
  }
}
