import type { Stop, VanView } from "../../service/apiTypes";
import { nextStep } from "../shared/step";

export type RouteChange =
  | { kind: "newStop"; stop: Stop }
  | { kind: "newCount"; stop: Stop; was: Stop }
  | { kind: "noStop" }
  | { kind: "breakDue" };

/** What is new about the next stop. Later stops and new times are not worth the driver's attention. */
export function routeChange(before: VanView, van: VanView): RouteChange | null {
  if (van.simulated || (van.phase !== "waiting" && van.phase !== "driving")) return null;
  const stepBefore = nextStep(before);
  const { main, stop } = nextStep(van);
  if (main === "breakStarted") return stepBefore.main === main ? null : { kind: "breakDue" };
  const was = stepBefore.stop;
  if (!stop) return was ? { kind: "noStop" } : null;
  if (stop.place !== was?.place) return { kind: "newStop", stop };
  return stop.bikes === was.bikes ? null : { kind: "newCount", stop, was };
}
