import type { Position, Stop, Time, VanView } from "../../service/apiTypes";
import { secondsBetween } from "../../service/cityClock";
import { DEPOT, isWayHome } from "../../service/depot";
import { hasLeft, isAt } from "./distance";
import { hasWork } from "./job";

/** What the driver should do now. */
export interface Step {
  /** The event of the large button; absent while there is nothing to do but wait. */
  main?:
    | "shiftStarted"
    | "departed"
    | "arrived"
    | "finished"
    | "skipped"
    | "breakStarted"
    | "breakEnded"
    | "shiftEnded";
  /** The stop that the van is about to leave for, heads for or stands at. */
  stop?: Stop;
  later: Stop[];
  waitUntil?: Time;
  /** The phone has run out of stops, and the service may have more. */
  needsSignal?: boolean;
  /** The phone's position says that the large button is due. */
  reminder?: "arrived" | "left";
}

/** What the phone knows besides the van's view. */
export interface PhoneState {
  offline?: boolean;
  position?: Position | null;
}

/** A shorter wait is over before the driver has read about it. */
const SHORTEST_WAIT_SECONDS = 60;
/** With less of the shift left than this, an idle van at the depot is done for the day. */
const LAST_SECONDS_OF_SHIFT = 15 * 60;
/** The service starts a rostered shift this long before its time, and no sooner. */
const EARLIEST_START_SECONDS = 2 * 3600;

export function nextStep(van: VanView, phone: PhoneState = {}): Step {
  const stops = van.plan.stops;
  switch (van.phase) {
    case "offDuty":
      return { main: "shiftStarted", later: stops };
    case "onBreak":
      return { main: "breakEnded", later: stops };
    case "waiting":
      return waitingStep(van, phone);
    case "driving":
      return drivingStep(van, phone);
    case "working":
      return isHome(van) ? { main: "shiftEnded", later: [] } : workingStep(van, phone);
  }
}

/** Whether a shift that starts now has an end on the roster. */
export function isShiftRostered({ shift, now }: VanView): boolean {
  if (!now) return true;
  return !!shift && secondsBetween(now, shift.from) <= EARLIEST_START_SECONDS && secondsBetween(now, shift.to) > 0;
}

const isHome = (van: VanView) => van.place === DEPOT && van.plan.stops.every(isWayHome);

const isStillAhead = (van: VanView, time: Time) =>
  van.now !== null && secondsBetween(van.now, time) >= SHORTEST_WAIT_SECONDS;

/** Riders have done the work. The dispatcher's order stands even so. */
const isNotNeeded = (stop: Stop) => stop.place !== DEPOT && !hasWork(stop) && stop.why?.kind !== "ordered";

function waitingStep(van: VanView, { offline, position }: PhoneState): Step {
  const [stop, ...later] = van.plan.stops;
  if (isBreakDue(van)) return { main: "breakStarted", later: van.plan.stops };
  if (!stop || isHome(van)) return idleStep(van, { offline });

  const waitUntil = isStillAhead(van, stop.departAt) ? stop.departAt : undefined;
  if (offline && waitUntil && van.plan.stops.every(isWayHome)) return { needsSignal: true, later: van.plan.stops };
  // The driver forgot Go. Two stations may be so close that the van seems to be at both.
  const isThere = position && isAt(position, stop) && !isAt(position, van.here);
  return isThere ? { main: "arrived", stop, later, reminder: "arrived" } : { main: "departed", stop, later, waitUntil };
}

function drivingStep(van: VanView, { position }: PhoneState): Step {
  const { stop, later } = currentStop(van);
  if (position && isAt(position, stop)) return { main: "arrived", stop, later, reminder: "arrived" };
  const isPlanned = stop === van.plan.stops[0];
  return { main: isPlanned && isNotNeeded(stop) ? "skipped" : "arrived", stop, later };
}

function workingStep(van: VanView, { position }: PhoneState): Step {
  const reminder = position && hasLeft(position, van.here) ? "left" : undefined;
  return { main: "finished", ...currentStop(van), reminder };
}

/** With no signal, the plan knows nothing of an unplanned stop. */
function currentStop({ plan, place, here }: VanView): { stop: Stop; later: Stop[] } {
  const [first, ...rest] = plan.stops;
  if (first?.place === place) return { stop: first, later: rest };
  const stop = { ...here, place, departAt: plan.at, arriveAt: plan.at, bikes: 0, broken: 0, km: 0, stock: null };
  return { stop, later: plan.stops };
}

function isBreakDue(van: VanView): boolean {
  const planned = van.plan.break;
  return planned?.afterStops === 0 && !isStillAhead(van, planned.from) && isStillAhead(van, planned.to);
}

function idleStep(van: VanView, { offline }: PhoneState): Step {
  const shiftIsOver = !van.shift || (van.now !== null && secondsBetween(van.now, van.shift.to) < LAST_SECONDS_OF_SHIFT);
  if (shiftIsOver && van.place === DEPOT) return { main: "shiftEnded", later: [] };
  return { needsSignal: offline, later: [] };
}
