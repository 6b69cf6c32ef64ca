import type { Stop, VanEvent, VanView } from "../../service/apiTypes";
import { DEPOT } from "../../service/depot";

/** What the driver really moved at a stop. `broken` is collected at a station, and handed in at the depot. */
export interface StopCount {
  task: "pickUp" | "dropOff";
  bikes: number;
  broken: number;
  /** What the plan asked for on arrival: above zero to drop off. */
  planned: number;
  /** A larger count that the card showed on the way. The driver may have moved that many before Arrived. */
  earlier?: number;
  /** Whether the driver has changed it. */
  edited?: boolean;
}

export function plannedCount(van: VanView): StopCount {
  const first = van.plan.stops[0];
  return countFor(van, first?.place === van.place ? first : undefined);
}

export function countFor(van: VanView, stop: Stop | undefined): StopCount {
  const broken = van.place === DEPOT ? van.broken : (stop?.broken ?? 0);
  return fitToVan(van, withPlanned({ broken }, stop?.bikes ?? 0));
}

export function withPlanned({ broken }: Pick<StopCount, "broken">, planned: number): StopCount {
  return { task: planned > 0 ? "dropOff" : "pickUp", bikes: Math.abs(planned), broken, planned };
}

/** Lowers a count to what the van holds and has room for. */
export function fitToVan(van: VanView, count: StopCount): StopCount {
  // At a station, working bikes get the room first. At the depot, handing in broken bikes makes room.
  const broken = van.place === DEPOT ? count.broken : 0;
  const bikes = Math.min(count.bikes, maxBikes(van, { ...count, broken }));
  const brokenLimit = maxBroken(van, { ...count, bikes });
  return { ...count, bikes, broken: Math.min(count.broken, brokenLimit) };
}

export const maxBikes = (van: VanView, count: StopCount) =>
  count.task === "dropOff" ? van.load : Math.max(van.capacity - van.load - brokenAfter(van, count), 0);

export const maxBroken = (van: VanView, count: StopCount) =>
  van.place === DEPOT ? van.broken : Math.max(van.capacity - van.broken - loadAfter(van, count), 0);

export const finishedEvent = (van: VanView, count: StopCount): VanEvent => ({
  type: "finished",
  place: van.place,
  load: loadAfter(van, count),
  broken: brokenAfter(van, count),
});

const loadAfter = (van: VanView, { task, bikes }: StopCount) => van.load + (task === "pickUp" ? bikes : -bikes);

const brokenAfter = (van: VanView, { broken }: StopCount) => van.broken + (van.place === DEPOT ? -broken : broken);
