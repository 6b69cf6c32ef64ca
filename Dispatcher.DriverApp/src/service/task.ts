import { isWayHome, type Stop } from "./views";

/** What a stop asks of the driver; `check` is a station where nothing is left to move. */
export type Task = "pickUp" | "dropOff" | "home" | "check";

export function taskAt(stop: Stop): Task {
  if (stop.bikes !== 0) return stop.bikes < 0 ? "pickUp" : "dropOff";
  return isWayHome(stop) ? "home" : "check";
}
