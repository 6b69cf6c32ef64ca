import type { OutCluster, Stop, Time } from "../../service/apiTypes";
import { secondsBetween } from "../../service/cityClock";

type PlannedStop = Pick<Stop, "place" | "arriveAt" | "bikes" | "broken">;

export interface FirstVisit {
  van: string;
  arriveAt: Time;
  /** Zero or less if the van is in time. Null while the fine runs. */
  secondsLate: number | null;
}

/** The first planned stop that would end a cluster's outage. A stop that moves bikes the other way would not. */
export function firstVisit(
  { stations, kind, fineStartsAt }: Pick<OutCluster, "stations" | "kind" | "fineStartsAt">,
  vans: { id: string; plan: { stops: PlannedStop[] } }[],
): FirstVisit | null {
  const helps = ({ place, bikes, broken }: PlannedStop) =>
    stations.includes(place) && (kind === "empty" ? bikes > 0 : bikes < 0 || broken > 0);
  const visits = vans.flatMap(({ id, plan }) =>
    plan.stops.filter(helps).map(({ arriveAt }) => ({ van: id, arriveAt })),
  );
  const [first] = visits.sort((one, other) => secondsBetween(other.arriveAt, one.arriveAt));
  if (!first) return null;
  return { ...first, secondsLate: fineStartsAt ? secondsBetween(fineStartsAt, first.arriveAt) : null };
}
