import { ConnectionBadge } from "../design/ConnectionBadge";
import { Icon } from "../design/Icon";
import type { ConnectionState } from "../service/ServiceConnection";
import { AccessControls } from "./access/AccessControls";
import { DemoControls } from "./demo/DemoControls";
import { type ConsoleContext, timeOrDay } from "./shared/context";
import { countWithNoun } from "./shared/words";

const connectionWords = { connecting: "Connecting", live: "Live", lost: "Not connected" };
const OLD_COUNTS_MS = 10 * 60_000;
const weathers = { unknown: "Any weather", sunny: "Sunny", rainy: "Rainy" };

export function Header({ context, connection }: { context: ConsoleContext; connection: ConnectionState }) {
  const { city, state, clock, orders } = context;
  const { now, countedAt } = state;
  const oldCounts = now && countedAt && Date.parse(now) - Date.parse(countedAt) > OLD_COUNTS_MS;
  return (
    <header>
      <div class="city">
        <img src="/icon.svg" alt="BikeDispatch" width="36" height="36" />
        <div>
          <h1>{city.name}</h1>
          <small class="soft">
            {countWithNoun(city.stations.length, "station")} · {city.policy} policy{" "}
            {city.synthetic && <span class="tag">Synthetic city</span>}
            {city.demandGuessed && (
              <span class="tag" title="Vans keep stations near half full until the demand is learnt or fitted.">
                No demand model yet
              </span>
            )}
            {oldCounts && <span class="tag">Last count {timeOrDay(countedAt, context)}</span>}
          </small>
        </div>
      </div>
      {context.selected && state.alerts.length > 0 && (
        // A panel covers the alerts.
        <button type="button" class="control grave covered" onClick={() => context.select(null)}>
          <Icon name="warning" />
          {countWithNoun(state.alerts.length, "alert")}
        </button>
      )}
      <div class="tools">
        {state.demo && <DemoControls context={context} demo={state.demo} />}
        <select
          aria-label="Today's weather"
          value={state.weather}
          onChange={(event) => {
            const weather = event.currentTarget.value as keyof typeof weathers;
            void orders.send(`Today's weather is ${weather}`, { type: "setWeather", weather });
          }}
        >
          {Object.entries(weathers).map(([weather, name]) => (
            <option key={weather} value={weather}>
              {name}
            </option>
          ))}
        </select>
        <AccessControls context={context} />
      </div>
      <div class="now">
        <ConnectionBadge state={connection} words={connectionWords} />
        {state.now ? (
          <time dateTime={state.now} title={city.timeZone}>
            <span class="soft">{clock.date(state.now)}</span> <strong>{clock.time(state.now)}</strong>
          </time>
        ) : (
          <span class="soft">No messages yet: connect the feed</span>
        )}
      </div>
    </header>
  );
}
