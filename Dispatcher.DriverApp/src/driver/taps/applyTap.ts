import type { Time, VanView } from "../../service/apiTypes";
import { secondsAfter } from "../../service/cityClock";
import { DEPOT } from "../../service/depot";
import type { Tap } from "./tap";
import { NO_WORK, withNewFields } from "./withNewFields";

type Plan = VanView["plan"];

/** The van as it will be once the service has the tap, as far as that can be known without planning. */
export function applyTap(van: VanView, { event, here, restores, cityTime }: Tap): VanView {
  const { id, type, place, load, broken = 0, kept = 0, until } = event;
  const knownPlace = here ?? van.plan.stops.find((stop) => stop.place === place) ?? van.here;
  const newHere = { name: knownPlace.name, lat: knownPlace.lat, lon: knownPlace.lon };
  const next = { ...van, place, here: newHere, load, broken, lastEventId: id, canUndo: true };
  switch (type) {
    case "shiftStarted": {
      const shift = until && cityTime ? { from: cityTime, to: until } : van.shift;
      return { ...next, phase: "waiting", shift, work: NO_WORK };
    }
    case "departed":
      return { ...next, phase: "driving", origin: van.phase === "driving" ? van.origin : van.place };
    case "arrived": {
      const endsLastStop = van.phase === "working" && van.place !== place;
      return { ...next, ...(endsLastStop && afterStop(van, van.place, next)), phase: "working" };
    }
    case "moved":
      return { ...next, phase: "working" };
    case "finished":
      return { ...next, ...afterStop(van, place, next), phase: "waiting" };
    case "skipped":
      return { ...next, phase: "waiting", plan: withoutStop(van.plan, place) };
    case "breakStarted":
      return { ...next, phase: "onBreak", plan: { ...van.plan, break: breakFrom(van, cityTime) } };
    case "breakEnded":
      return { ...next, phase: "waiting", plan: { ...van.plan, break: null } };
    case "corrected":
      return next;
    case "shiftEnded": {
      const plan = { ...van.plan, stops: [], break: null };
      return { ...next, phase: "offDuty", load: kept, broken: 0, startingLoad: Math.max(kept, van.startingLoad), plan };
    }
    case "undone":
      return { ...withNewFields(restores ?? next), now: van.now, note: van.note, lastEventId: id, canUndo: false };
  }
}

function afterStop(van: VanView, place: string, after: VanView): Pick<VanView, "plan" | "work"> {
  const plan = withoutStop(van.plan, place);
  if (place === DEPOT) return { plan, work: van.work };
  const loaded = after.load - van.load;
  const work = {
    ...van.work,
    stops: van.work.stops + 1,
    pickedUp: van.work.pickedUp + Math.max(loaded, 0),
    droppedOff: van.work.droppedOff + Math.max(-loaded, 0),
    brokenCollected: van.work.brokenCollected + Math.max(after.broken - van.broken, 0),
  };
  return { plan, work };
}

function withoutStop(plan: Plan, place: string): Plan {
  if (plan.stops[0]?.place !== place) return plan;
  const plannedBreak = plan.break && { ...plan.break, afterStops: Math.max(plan.break.afterStops - 1, 0) };
  return { ...plan, stops: plan.stops.slice(1), break: plannedBreak };
}

function breakFrom({ owedBreak }: VanView, from: Time | undefined): Plan["break"] {
  return owedBreak && from ? { from, to: secondsAfter(from, owedBreak.minutes * 60), afterStops: 0 } : null;
}
