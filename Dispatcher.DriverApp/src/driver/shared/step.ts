import type { Stop, Time, VanView } from "../../service/apiTypes";
import { secondsBetween } from "../../service/cityClock";
import { DEPOT, isWayHome } from "../../service/depot";

/** What the driver should do now. */
export interface Step {
  /** The event of the large button; absent while there is nothing to do but wait. */
  main?: "shiftStarted" | "departed" | "arrived" | "finished" | "breakEnded" | "shiftEnded";
  /** The stop that the van is about to leave for, heads for or stands at. */
  stop?: Stop;
  later: Stop[];
  waitUntil?: Time;
}

/** A shorter wait is over before the driver has read about it. */
const SHORTEST_WAIT_SECONDS = 60;
/** With less of the shift left than this, an idle van at the depot is done for the day. */
const LAST_SECONDS_OF_SHIFT = 15 * 60;

export function nextStep(van: VanView): Step {
  const stops = van.plan.stops;
  const isHome = van.place === DEPOT && stops.every(isWayHome);
  switch (van.phase) {
    case "offDuty":
      return { main: "shiftStarted", later: stops };
    case "onBreak":
      return { main: "breakEnded", later: stops };
    case "waiting":
      return stops[0] && !isHome ? departureStep(van, stops[0]) : idleStep(van);
    case "driving":
      return { main: "arrived", ...currentStop(van) };
    case "working":
      return isHome ? { main: "shiftEnded", later: [] } : { main: "finished", ...currentStop(van) };
  }
}

/** With no signal, the plan knows nothing of an unplanned stop. */
function currentStop({ plan, place, here }: VanView) {
  const [first, ...rest] = plan.stops;
  if (first?.place === place) return { stop: first, later: rest };
  return { stop: { ...here, place, departAt: plan.at, arriveAt: plan.at, bikes: 0, broken: 0 }, later: plan.stops };
}

function departureStep(van: VanView, stop: Stop): Step {
  const early = van.now !== null && secondsBetween(van.now, stop.departAt) >= SHORTEST_WAIT_SECONDS;
  return { main: "departed", stop, later: van.plan.stops.slice(1), waitUntil: early ? stop.departAt : undefined };
}

function idleStep(van: VanView): Step {
  const shiftIsOver = !van.shift || (van.now !== null && secondsBetween(van.now, van.shift.to) < LAST_SECONDS_OF_SHIFT);
  return { main: shiftIsOver && van.place === DEPOT ? "shiftEnded" : undefined, later: [] };
}
