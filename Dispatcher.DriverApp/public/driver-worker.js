// Keeps the driver page and its assets, so that it opens with no signal. The page itself keeps the route and the taps.
const CACHE = "bikedispatch-driver";
const PAGE = "/driver";
// A weak signal hangs rather than fails.
const TIMEOUT_MS = 4000;

/** The page goes in after its assets, so the copy that is kept is always whole. */
async function cachePage(page) {
  if (!page.ok || page.redirected) return;
  const cache = await caches.open(CACHE);
  const assets = ["/icon.svg", ...new Set((await page.clone().text()).match(/\/assets\/[^"]+/g))];
  await cache.addAll(assets);
  await cache.put(PAGE, page);
  for (const request of await cache.keys()) {
    if (![PAGE, ...assets].includes(new URL(request.url).pathname)) await cache.delete(request);
  }
}

const cached = (path) => caches.match(path, { cacheName: CACHE, ignoreVary: true });

async function openPage(event) {
  const fresh = fetch(event.request);
  event.waitUntil(fresh.then((page) => cachePage(page.clone())).catch(() => {}));
  const timeout = new Promise((resolve) => setTimeout(resolve, TIMEOUT_MS));
  const page = await Promise.race([fresh, timeout]).catch(() => null);
  return page && page.status < 500 ? page : ((await cached(PAGE)) ?? fresh);
}

self.addEventListener("install", (event) => {
  event.waitUntil(fetch(PAGE).then(cachePage));
  self.skipWaiting();
});

self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));

self.addEventListener("fetch", (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (origin !== location.origin || event.request.method !== "GET") return;
  if (pathname === PAGE) {
    event.respondWith(openPage(event));
  } else if (pathname.startsWith("/assets/") || pathname === "/icon.svg") {
    event.respondWith(cached(pathname).then((asset) => asset ?? fetch(event.request)));
  }
});
