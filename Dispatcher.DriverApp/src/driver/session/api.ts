import { signal } from "@preact/signals";
import type { Fleet, NearStation, Position } from "../../service/apiTypes";
import { withTimeout } from "../../service/retry";
import { send } from "../../service/send";
import { storedSignal } from "../device/storedSignal";

const TIMEOUT_MS = 15_000;
/** The `Date` header is in whole seconds, and takes a while to come. */
const SMALLEST_SKEW_MS = 5000;

export const fleet = storedSignal<Fleet | null>("fleet", null);

/** The service has refused this browser. Trying again cannot help. */
export const denied = signal(false);

const skewMs = storedSignal("skew", 0);

/** The service's wall time, even on a phone whose clock is wrong. */
export const wallTime = () => Date.now() + skewMs.peek();

async function get(path: string): Promise<Response> {
  const response = await withTimeout(TIMEOUT_MS, fetch(path, { cache: "no-store" }));
  return requireOk(response);
}

const linkSecret = () => new URLSearchParams(location.hash.slice(1)).get("join");

/** Trades a link's secret for a cookie, and takes it out of the address bar. */
async function join() {
  const token = linkSecret();
  if (!token) return;
  requireOk(await send("POST", "/api/join", { token }));
  history.replaceState(null, "", location.pathname + location.search);
}

// A new link for the same van differs only after the #, which loads no page.
globalThis.addEventListener?.("hashchange", () => linkSecret() && location.reload());

function requireOk(response: Response): Response {
  if (response.status === 401 || response.status === 403) denied.value = true;
  if (!response.ok) throw new Error(`The service answered ${response.status}.`);
  return response;
}

/** Once the browser is denied, this never resolves. That stops the loops that retry it. */
export async function refreshFleet(): Promise<void> {
  if (denied.peek()) return new Promise(() => {});
  await join();
  const response = await get("/api/vans");
  const skew = Date.parse(response.headers.get("Date") ?? "") - Date.now();
  skewMs.value = Math.abs(skew) > SMALLEST_SKEW_MS ? skew : 0;
  fleet.value = await withTimeout(TIMEOUT_MS, response.json());
}

export async function stationsNear({ lat, lon }: Position, name: string): Promise<NearStation[]> {
  return (await get(`/api/stations/near?lat=${lat}&lon=${lon}&q=${encodeURIComponent(name)}`)).json();
}
