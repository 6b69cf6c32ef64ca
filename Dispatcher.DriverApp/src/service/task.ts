import type { Stop } from "./apiTypes";
import { isWayHome } from "./depot";

/** What a stop asks of the driver; `check` is a station where nothing is left to move. */
export type Task = "pickUp" | "dropOff" | "home" | "check";

export function taskAt(stop: Stop): Task {
  if (stop.bikes !== 0) return stop.bikes < 0 ? "pickUp" : "dropOff";
  return isWayHome(stop) ? "home" : "check";
}
