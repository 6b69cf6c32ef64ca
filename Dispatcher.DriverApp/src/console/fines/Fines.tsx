import { useState } from "preact/hooks";
import { Icon } from "../../design/Icon";
import type { OutCluster } from "../../service/apiTypes";
import { secondsBetween } from "../../service/cityClock";
import { type ConsoleContext, timeOrDay } from "../shared/context";
import { formatNumber } from "../shared/words";
import { countdown } from "./countdown";
import { type FirstVisit, firstVisit } from "./firstVisit";

const SHOWN_AT_FIRST = 2;
const PAGE = 20;

/** The fines that a van can still prevent have a list of their own, so that those which run never bury them. */
export function Fines({ context }: { context: ConsoleContext }) {
  const clusters = context.state.outClusters;
  if (!clusters) return null;
  const coming = clusters.filter(({ fineStartsAt }) => fineStartsAt);
  const running = clusters.filter(({ fineStartsAt }) => !fineStartsAt);
  const perHour = running.reduce((sum, { finePerHour }) => sum + finePerHour, 0);
  return (
    <section class="fines" aria-label="Fines">
      <h2 class="caption">Fines</h2>
      {clusters.length === 0 && (
        <p class="calm card soft">
          <Icon name="check" />
          No fine is running or due.
        </p>
      )}
      <Clusters title={`${formatNumber(coming.length)} due`} clusters={coming} context={context} />
      <Clusters
        title={`${formatNumber(running.length)} running, at ${formatFine(perHour)} an hour`}
        clusters={running}
        context={context}
      />
    </section>
  );
}

/** The fines that are due or running at one station, for its panel. */
export function StationFines({ context, station }: { context: ConsoleContext; station: string }) {
  const clusters = context.state.outClusters?.filter(({ stations }) => stations.includes(station)) ?? [];
  if (clusters.length === 0) return null;
  return (
    <ul class="fines" aria-label="Fines at this station">
      {clusters.map((cluster) => (
        <li key={keyOf(cluster)} class={classOf(cluster)}>
          <Summary cluster={cluster} context={context} />
        </li>
      ))}
    </ul>
  );
}

function Clusters({ title, clusters, context }: { title: string; clusters: OutCluster[]; context: ConsoleContext }) {
  const [shown, setShown] = useState(SHOWN_AT_FIRST);
  if (clusters.length === 0) return null;
  return (
    <>
      <div class="row">
        <h3 class="grow">{title}</h3>
        {shown > SHOWN_AT_FIRST && (
          <button type="button" class="control" onClick={() => setShown(SHOWN_AT_FIRST)}>
            Show fewer
          </button>
        )}
        {clusters.length > shown && (
          <button type="button" class="control" onClick={() => setShown(shown + PAGE)}>
            Show more
          </button>
        )}
      </div>
      <ul>
        {clusters.slice(0, shown).map((cluster) => (
          <li key={keyOf(cluster)}>
            <Entry cluster={cluster} context={context} />
          </li>
        ))}
      </ul>
    </>
  );
}

function Entry({ cluster, context }: { cluster: OutCluster; context: ConsoleContext }) {
  const [station = ""] = cluster.stations;
  return (
    <button type="button" class={classOf(cluster)} onClick={() => context.select({ station })}>
      <Summary cluster={cluster} context={context} />
    </button>
  );
}

function Summary({ cluster, context }: { cluster: OutCluster; context: ConsoleContext }) {
  const { name, rule, kind, since, fineStartsAt, fineToday, finePerHour } = cluster;
  return (
    <>
      <span class="grow">
        {name}
        <small>
          {rule} · {kind} since {timeOrDay(since, context)} · {formatFine(finePerHour)} an hour
        </small>
        <strong class="visit">{describeVisit(firstVisit(cluster, context.state.vans), context)}</strong>
      </span>
      {fineStartsAt ? (
        <span class="amount">
          <small>fine in</small> {countdown(secondsBetween(context.state.now ?? since, fineStartsAt))}
        </span>
      ) : (
        <span class="amount">
          {formatFine(fineToday)} <small>today</small>
        </span>
      )}
    </>
  );
}

function describeVisit(visit: FirstVisit | null, context: ConsoleContext) {
  if (!visit) return "No van planned";
  const arrival = `${visit.van} at ${timeOrDay(visit.arriveAt, context)}`;
  if (visit.secondsLate === null) return arrival;
  return visit.secondsLate > 0 ? `${arrival}, ${countdown(visit.secondsLate)} too late` : `${arrival}, in time`;
}

const keyOf = ({ rule, stations }: OutCluster) => `${rule}/${stations[0]}`;

const classOf = ({ fineStartsAt }: OutCluster) => (fineStartsAt ? "notice" : "notice danger");

const formatFine = (fine: number) => formatNumber(fine, fine < 10 && !Number.isInteger(fine) ? 1 : 0);
