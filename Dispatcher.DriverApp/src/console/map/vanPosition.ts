import type { Position, VanView } from "../../service/apiTypes";
import { secondsBetween } from "../../service/cityClock";

/** A driving van that shares no position is put on the straight line of its leg, as far along as the clock says. */
export function vanPosition(van: VanView, positionOf: (place: string) => Position): Position {
  if (van.phase === "driving" && van.position) return van.position;
  const to = positionOf(van.place);
  if (van.phase !== "driving" || !van.departedAt || !van.arrivedAt || !van.now) return to;
  const from = positionOf(van.origin);
  const leg = secondsBetween(van.departedAt, van.arrivedAt);
  const done = leg > 0 ? Math.min(Math.max(secondsBetween(van.departedAt, van.now) / leg, 0), 1) : 1;
  return { lat: from.lat + (to.lat - from.lat) * done, lon: from.lon + (to.lon - from.lon) * done };
}
