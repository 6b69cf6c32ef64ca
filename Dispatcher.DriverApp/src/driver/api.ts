import { signal } from "@preact/signals";
import { within } from "../service/retry";
import type { Fleet, NearStation, Position } from "../service/views";
import { remembered } from "./device/memory";

const PATIENCE_MS = 15_000;
/** The `Date` header is in whole seconds, and takes a while to come. */
const SMALLEST_SKEW_MS = 5000;

export const fleet = remembered<Fleet | null>("fleet", null);

/** The service has refused this browser. Trying again cannot help. */
export const denied = signal(false);

const skewMs = remembered("skew", 0);

/** The service's wall time, even on a phone whose clock is wrong. */
export const wallTime = () => Date.now() + skewMs.peek();

async function get(path: string): Promise<Response> {
  const response = await within(PATIENCE_MS, fetch(path, { cache: "no-store" }));
  if (response.status === 401 || response.status === 403) denied.value = true;
  if (!response.ok) throw new Error(`The service answered ${response.status}.`);
  return response;
}

/** Once the browser is denied this never ends, which stops whatever retries it. */
export async function refreshFleet(): Promise<void> {
  if (denied.peek()) return new Promise(() => {});
  const response = await get("/api/vans");
  const skew = Date.parse(response.headers.get("Date") ?? "") - Date.now();
  skewMs.value = Math.abs(skew) > SMALLEST_SKEW_MS ? skew : 0;
  fleet.value = await within(PATIENCE_MS, response.json());
}

export async function stationsNear({ lat, lon }: Position, name: string): Promise<NearStation[]> {
  return (await get(`/api/stations/near?lat=${lat}&lon=${lon}&q=${encodeURIComponent(name)}`)).json();
}
