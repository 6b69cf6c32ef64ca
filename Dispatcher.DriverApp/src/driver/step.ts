import { secondsBetween } from "../service/cityClock";
import { DEPOT, isWayHome, type Stop, type Time, type VanEvent, type VanView } from "../service/views";

/** One tap, and the events that it puts on the bus, in order. */
export interface Action {
  name: "startShift" | "go" | "arrived" | "done" | "endShift";
  events: VanEvent[];
}

/** What the driver should do now. */
export interface Step {
  /** The large button; absent while there is nothing to do but wait. */
  main?: Action;
  other?: Action;
  waitUntil?: Time;
}

/** A shorter wait is over before the driver has read about it. */
const SHORTEST_WAIT_SECONDS = 60;
/** With less of the shift left than this, an idle van at the depot is done for the day. */
const LAST_SECONDS_OF_SHIFT = 15 * 60;

export const startingLoad = (van: VanView) => Math.floor(van.capacity / 2);

export function nextStep(van: VanView): Step {
  const stop = van.plan.stops[0];
  switch (van.phase) {
    case "offDuty":
      return { main: tap("startShift", "shiftStarted", DEPOT, startingLoad(van)) };
    case "waiting":
      return stop && !(isHome(van) && van.place === DEPOT) ? leave(van, stop) : idle(van);
    case "driving":
      return { main: arrived(van, van.place) };
    case "working":
      return van.place === DEPOT && isHome(van) ? { main: endShift(van), other: done(van) } : { main: done(van) };
  }
}

/** Whether nothing is left of the plan but the way home. */
const isHome = (van: VanView) => van.plan.stops.every(isWayHome);

function leave(van: VanView, stop: Stop): Step {
  const early = van.now !== null && secondsBetween(van.now, stop.departAt) >= SHORTEST_WAIT_SECONDS;
  return {
    main: tap("go", "departed", stop.place, van.load),
    other: arrived(van, stop.place),
    waitUntil: early ? stop.departAt : undefined,
  };
}

function idle(van: VanView): Step {
  const over = !van.shift || (van.now !== null && secondsBetween(van.now, van.shift.to) < LAST_SECONDS_OF_SHIFT);
  return over && van.place === DEPOT ? { main: endShift(van) } : { other: endShift(van) };
}

function done(van: VanView): Action {
  const stop = van.plan.stops[0];
  const unloaded = stop?.place === van.place ? stop.bikes : 0;
  const load = Math.min(Math.max(van.load - unloaded, 0), van.capacity);
  const types = load === van.load ? (["finished"] as const) : (["moved", "finished"] as const);
  return { name: "done", events: types.map((type) => ({ type, place: van.place, load })) };
}

const arrived = (van: VanView, place: string) => tap("arrived", "arrived", place, van.load);

const endShift = (van: VanView) => tap("endShift", "shiftEnded", DEPOT, van.load);

function tap(name: Action["name"], type: VanEvent["type"], place: string, load: number): Action {
  return { name, events: [{ type, place, load }] };
}
