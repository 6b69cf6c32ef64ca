import type { VanView } from "../../service/apiTypes";
import type { Tap } from "./tap";

/** The van as it will be once the service has the tap, as far as that can be known without planning. */
export function applyTap(van: VanView, { event, here, restores }: Tap): VanView {
  const { id, type, place, load, broken = 0 } = event;
  const stops = van.plan.stops;
  const knownPlace = here ?? stops.find((stop) => stop.place === place) ?? van.here;
  const newHere = { name: knownPlace.name, lat: knownPlace.lat, lon: knownPlace.lon };
  const next = { ...van, place, here: newHere, load, broken, lastEventId: id, canUndo: true };
  const planAfterStop = { ...van.plan, stops: stops[0]?.place === place ? stops.slice(1) : stops };
  switch (type) {
    case "shiftStarted":
    case "breakEnded":
      return { ...next, phase: "waiting" };
    case "departed":
      return { ...next, phase: "driving", origin: van.phase === "driving" ? van.origin : van.place };
    case "arrived":
    case "moved":
      return { ...next, phase: "working" };
    case "finished":
    case "skipped":
      return { ...next, phase: "waiting", plan: planAfterStop };
    case "breakStarted":
      return { ...next, phase: "onBreak" };
    case "shiftEnded":
      return { ...next, phase: "offDuty", load: 0, broken: 0, plan: { ...van.plan, stops: [] } };
    case "undone":
      return { ...(restores ?? next), now: van.now, note: van.note, lastEventId: id, canUndo: false };
  }
}
