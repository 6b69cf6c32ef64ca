import { useMemo } from "preact/hooks";
import { Icon } from "../design/Icon";
import { LinkBadge } from "../design/LinkBadge";
import { cityClock } from "../service/cityClock";
import type { LinkState } from "../service/link";
import type { City, StateView } from "../service/views";
import { countOf, stocksOf } from "./fill";
import { CityMap } from "./map/CityMap";
import { VanList } from "./VanList";

const linkWords = { connecting: "Connecting", live: "Live", lost: "Not connected" };

export function ConsolePage({ city, state, link }: { city: City; state: StateView; link: LinkState }) {
  const clock = useMemo(() => cityClock(city.timeZone, "en-GB"), [city]);
  const stocks = useMemo(() => stocksOf(state), [state]);
  const figures = {
    "Stations empty": countOf(stocks, "empty"),
    "Stations full": countOf(stocks, "full"),
    "Bikes at stations": state.bikes.reduce((sum, bikes) => sum + bikes, 0),
    "Bikes at the depot": state.depotBikes,
  };
  return (
    <div class="console">
      <header>
        <img src="/icon.svg" alt="BikeDispatch" width="36" height="36" />
        <h1>{city.name}</h1>
        {city.synthetic && <span class="tag">Synthetic city</span>}
        <span class="facts soft">
          {city.stations.length} stations · {city.policy} policy
        </span>
        <LinkBadge state={link} words={linkWords} />
        {state.now ? (
          <time dateTime={state.now} title={city.timeZone}>
            <span class="soft">{clock.date(state.now)}</span> <strong>{clock.time(state.now)}</strong>
          </time>
        ) : (
          <span class="soft">No messages yet</span>
        )}
      </header>
      <CityMap city={city} state={state} stocks={stocks} />
      <aside>
        {link === "lost" && (
          <p class="notice danger" role="alert">
            <Icon name="warning" />
            This is the last state seen. Check that the service runs; this page keeps trying.
          </p>
        )}
        <dl class="figures">
          {Object.entries(figures).map(([name, figure]) => (
            <div class="card" key={name}>
              <dt class="soft">{name}</dt>
              <dd>{figure.toLocaleString("en-GB")}</dd>
            </div>
          ))}
        </dl>
        <VanList vans={state.vans} clock={clock} />
      </aside>
    </div>
  );
}
