// Adds the isolation headers that a static host cannot send, and keeps a copy of the app for when there is no network.

import { ISOLATION_HEADERS } from "../isolation/headers.ts";

interface Lasting {
  waitUntil(work: Promise<unknown>): void;
}

// TypeScript cannot load its page and service worker types together.
declare const self: {
  location: Location;
  registration: ServiceWorkerRegistration;
  clients: { claim(): Promise<void> };
  /** The build writes these in: the app's files, and a name for this set of them. */
  RELEASE: { name: string; files: string[] };
  skipWaiting(): void;
  addEventListener(type: "install" | "activate", listener: (event: Lasting) => void): void;
  addEventListener(type: "message", listener: (event: Lasting & MessageEvent) => void): void;
  addEventListener(
    type: "fetch",
    listener: (event: { request: Request; respondWith(response: Promise<Response>): void }) => void,
  ): void;
};

const { scope } = self.registration;
const FAMILY = `floodstep ${scope} `;

/** The page comes last, so that one which is found in a cache has all its parts there. Older releases then go. */
async function keep(): Promise<void> {
  const name = FAMILY + self.RELEASE.name;
  const cache = await caches.open(name);
  for (const file of [...self.RELEASE.files, "./"]) {
    if (await cache.match(file)) continue;
    const unchanged = file.startsWith("assets/") && (await caches.match(file));
    await (unchanged
      ? cache.put(file, unchanged)
      : cache.add(new Request(file, { cache: file.startsWith("assets/") ? "default" : "no-cache" })));
  }
  for (const other of await caches.keys()) if (other.startsWith(FAMILY) && other !== name) await caches.delete(other);
}

/** An asset's name changes with its content, so a copy of one is always good. For the rest, the network comes first. */
async function find(request: Request): Promise<Response> {
  const address = request.url.replace(/(index\.html)?([?#].*)?$/, "");
  const copy = () => caches.match(address, { ignoreVary: true }).catch(() => undefined);
  const kept = address.startsWith(`${scope}assets/`) && (await copy());
  return kept || fetch(request).catch(async () => (await copy()) ?? Response.error());
}

async function findIsolated(request: Request): Promise<Response> {
  const response = await find(request);
  if (response.status === 0) return response; // A redirect, which cannot be rewritten.
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(ISOLATION_HEADERS)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("message", (event) => event.waitUntil(keep().then(() => event.ports[0]?.postMessage("kept"))));
self.addEventListener("fetch", (event) => {
  if (new URL(event.request.url).origin === self.location.origin) event.respondWith(findIsolated(event.request));
});
