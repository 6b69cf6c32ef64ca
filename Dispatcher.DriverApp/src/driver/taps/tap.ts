import type { Time, VanEvent, VanView } from "../../service/apiTypes";

/** One tap is one event, which keeps its id, time and number however often it is sent. */
export interface Tap {
  event: VanEvent & { id: string; at: Time; seq: number };
  /** The name and position of the event's place, if the route does not hold it. */
  here?: VanView["here"];
  /** For an undo: the van as it was before the tap that is taken back. */
  restores?: VanView;
  /** The city's time on the page when the tap was made. */
  cityTime?: Time;
  /** Whether the service may have it already. */
  sent?: boolean;
}

/** `crypto.randomUUID` is missing on plain HTTP, which is how a depot's network often serves the page. */
export function newId(prefix: string): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return `${prefix}-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** The service takes a time further ahead than this for a wrong clock, and does not keep it. */
const TOLERATED_SKEW_MS = 5 * 60_000;

/** A tap's time must not run backwards when the phone's clock is set, or the service would find it stale. */
export function timeAfter(last: Time | undefined, now: number): Time {
  const ahead = last ? Date.parse(last) - now : 0;
  const keepLast = ahead > 0 && ahead <= TOLERATED_SKEW_MS;
  return new Date(keepLast ? now + ahead : now).toISOString();
}
