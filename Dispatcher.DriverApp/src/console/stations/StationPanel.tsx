import type { Station, StationDetail } from "../../service/apiTypes";
import { StationFines } from "../fines/Fines";
import { StationOverrides } from "../overrides/StationOverrides";
import { useFetched } from "../shared/api";
import type { ConsoleContext } from "../shared/context";
import { Panel } from "../shared/Panel";
import { describeMove } from "../shared/words";
import { VanLabel } from "../vans/VanList";
import { condition } from "./condition";
import { StockChart } from "./StockChart";

const FETCH_INTERVAL_MS = 1000;

export function StationPanel({
  context,
  station,
  index,
}: {
  context: ConsoleContext;
  station: Station;
  index: number;
}) {
  const { state, stocks, clock } = context;
  const { value, failed } = useFetched<StationDetail>(
    `/api/station?id=${encodeURIComponent(station.id)}`,
    state,
    FETCH_INTERVAL_MS,
  );
  const { text, tone } = condition(context, index);
  const figures = { Bikes: stocks[index]?.bikes, "Free stands": stocks[index]?.freeStands, Broken: value?.broken };
  return (
    <Panel label="Station" title={station.name} onClose={() => context.select(null)}>
      <p class="soft">
        <strong class={tone}>{text}</strong> · id {station.id}
        {value && ` · ${value.lastHeardAt ? `reported at ${clock.time(value.lastHeardAt)}` : "no report yet"}`}
      </p>
      <StationFines context={context} station={station.id} />
      <dl class="figures">
        {Object.entries(figures).map(([name, count]) => (
          <div key={name}>
            <dt class="soft">{name}</dt>
            <dd>{count ?? "–"}</dd>
          </div>
        ))}
      </dl>
      {failed && (
        <p class="notice danger">The details did not load. Check that the service runs; this panel keeps trying.</p>
      )}
      {!value && !failed && <p class="soft placeholder">Loading today's stock…</p>}
      {value && (
        <>
          <StockChart detail={value} now={state.now} clock={clock} />
          <h3 class="caption">Planned visits</h3>
          {value.visits.length === 0 && <p class="soft">None. Send a van if it needs one.</p>}
          <ul class="stops">
            {value.visits.map(({ van, arriveAt, bikes }) => (
              <li class="row" key={`${van} ${arriveAt}`}>
                <VanLabel id={van} index={state.vans.findIndex(({ id }) => id === van)} />
                <strong class="grow">{describeMove(bikes)}</strong>
                <time dateTime={arriveAt}>{clock.time(arriveAt)}</time>
              </li>
            ))}
          </ul>
        </>
      )}
      <StationOverrides context={context} station={station} index={index} />
    </Panel>
  );
}
