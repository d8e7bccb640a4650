/** A service worker that keeps the crew page itself on the phone, so that it opens with no signal, and shows pushes. */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

const CACHE = "crew-page";
/** Where phone/push.js leaves what it takes to renew a subscription. It is there only while push is on. */
const RENEWAL = "crew-push";
const PATIENCE_MS = 3000;
const PHONE =
  "buttons change clearance damage damage-place devices expected fix keyboard main orders outbox outbox-list " +
  "page patrol patrol-sketch push reasons record settings signed-out storage way";
const SHARED = "api clock dialog dom orders records sign-in stream switch-check time tokens warnings words";
const FILES = [
  ...["crew", "crew.webmanifest", "icon.svg", "base.css", "phone/crew.css"],
  ...PHONE.split(" ").map((name) => `phone/${name}.js`),
  ...SHARED.split(" ").map((name) => `shared/${name}.js`),
].map((file) => new URL(file, worker.location.href).pathname);

/** The service's copy if it comes in time, so that an upgrade reaches the phone. @param {string} path */
async function fetchOrRecall(path) {
  const cache = await caches.open(CACHE);
  const kept = await cache.match(path);
  const renewed = fetch(path).then(async (response) => {
    if (response.ok) await cache.put(path, response.clone());
    return response.ok ? response : (kept ?? response);
  });
  return kept
    ? Promise.race([renewed.catch(() => kept), new Promise((give) => setTimeout(give, PATIENCE_MS, kept))])
    : renewed;
}

/**
 * Gives the service a new subscription. If that fails, as with no signal, the page does it when it is next opened.
 * @param {PushSubscription | null} [given] Most browsers leave it to the worker to make one.
 */
async function renewSubscription(given) {
  const kept = await caches.match(RENEWAL, { cacheName: RENEWAL });
  if (!kept) return;
  /** @type {{route: string, crew: string, token?: string, endpoint: string}} */
  const renewal = await kept.json();
  const headers = new Headers(renewal.token ? { Authorization: `Bearer ${renewal.token}` } : {});
  const features = await fetch("api/features", { headers });
  const key = features.ok && (await features.json()).push_key;
  if (!key) return;

  const options = { userVisibleOnly: true, applicationServerKey: key };
  const members = (given ?? (await worker.registration.pushManager.subscribe(options))).toJSON();
  const body = JSON.stringify({ ...members, crew: renewal.crew, replaces: renewal.endpoint });
  const answer = await fetch(renewal.route, { method: "POST", headers, body });
  if (!answer.ok) return;
  const renewed = JSON.stringify({ ...renewal, endpoint: members.endpoint });
  await (await caches.open(RENEWAL)).put(RENEWAL, new Response(renewed));
}

worker.addEventListener("install", (event) =>
  event.waitUntil(Promise.all([worker.skipWaiting(), ...FILES.map(fetchOrRecall)])),
);
worker.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (FILES.includes(pathname)) event.respondWith(fetchOrRecall(pathname));
});
worker.addEventListener("push", (event) => {
  const { title, body } = event.data?.json() ?? { title: "Your orders have changed" };
  const options = { body, tag: "orders", renotify: true, requireInteraction: true, icon: "icon.svg" };
  event.waitUntil(worker.registration.showNotification(title, options));
});
worker.addEventListener("pushsubscriptionchange", (event) => event.waitUntil(renewSubscription(event.newSubscription)));
worker.addEventListener("notificationclick", (event) => {
  event.notification.close();
  const pages = worker.clients.matchAll({ type: "window" });
  event.waitUntil(pages.then(([page]) => page?.focus() ?? worker.clients.openWindow("crew")));
});
