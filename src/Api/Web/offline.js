/** A service worker that keeps the crew page itself on the phone, so that it opens with no signal. */

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

const CACHE = "crew-page";
const PATIENCE_MS = 3000;
const FILES = [
  ...["crew", "icon.svg", "base.css", "phone/crew.css", "phone/main.js", "phone/orders.js", "phone/outbox.js"],
  ...["shared/api.js", "shared/dialog.js", "shared/dom.js", "shared/words.js"],
].map((file) => new URL(file, worker.location.href).pathname);

/** The service's copy if it comes in time, so that an upgrade reaches the phone. @param {string} path */
async function fetchOrRecall(path) {
  const cache = await caches.open(CACHE);
  const [kept, fresh] = [await cache.match(path), fetch(path)];
  const renewed = fresh.then(async (response) => {
    if (response.ok) await cache.put(path, response.clone());
    return response.ok ? response : (kept ?? response);
  });
  return kept
    ? Promise.race([renewed.catch(() => kept), new Promise((give) => setTimeout(give, PATIENCE_MS, kept))])
    : renewed;
}

worker.addEventListener("install", (event) =>
  event.waitUntil(Promise.all([worker.skipWaiting(), ...FILES.map(fetchOrRecall)])),
);
worker.addEventListener("fetch", (event) => {
  const { pathname } = new URL(event.request.url);
  if (FILES.includes(pathname)) event.respondWith(fetchOrRecall(pathname));
});
