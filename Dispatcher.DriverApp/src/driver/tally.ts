import type { VanEvent, VanView } from "../service/apiTypes";
import { DEPOT } from "../service/depot";

/** What the driver really moved at a stop. `broken` is collected at a station, and handed in at the depot. */
export interface Tally {
  task: "pickUp" | "dropOff";
  bikes: number;
  broken: number;
  /** What the plan asked for on arrival: above zero to drop off. */
  planned: number;
}

export function plannedTally(van: VanView): Tally {
  const first = van.plan.stops[0];
  const stop = first?.place === van.place ? first : undefined;
  const planned = stop?.bikes ?? 0;
  const task = planned > 0 ? "dropOff" : "pickUp";
  const broken = van.place === DEPOT ? van.broken : (stop?.broken ?? 0);
  return fitted(van, { task, bikes: Math.abs(planned), broken, planned });
}

/** Cuts a tally down to what the van holds and has room for. */
export function fitted(van: VanView, tally: Tally): Tally {
  const bikes = Math.min(tally.bikes, mostBikes(van, van.place === DEPOT ? tally : { ...tally, broken: 0 }));
  return { ...tally, bikes, broken: Math.min(tally.broken, mostBroken(van, { ...tally, bikes })) };
}

export const mostBikes = (van: VanView, tally: Tally) =>
  tally.task === "dropOff" ? van.load : Math.max(van.capacity - van.load - brokenAfter(van, tally), 0);

export const mostBroken = (van: VanView, tally: Tally) =>
  van.place === DEPOT ? van.broken : Math.max(van.capacity - van.broken - loadAfter(van, tally), 0);

export const finishedWith = (van: VanView, tally: Tally): VanEvent => ({
  type: "finished",
  place: van.place,
  load: loadAfter(van, tally),
  broken: brokenAfter(van, tally),
});

const loadAfter = (van: VanView, { task, bikes }: Tally) => van.load + (task === "pickUp" ? bikes : -bikes);

const brokenAfter = (van: VanView, { broken }: Tally) => van.broken + (van.place === DEPOT ? -broken : broken);
