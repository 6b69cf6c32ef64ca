import { Icon } from "../design/Icon";
import { type ConsoleContext, timeOrDay } from "./shared/context";

/** Where the forecasts come from, and what the last nightly refit did. */
export function Demand({ context }: { context: ConsoleContext }) {
  const { learnt, firstDay, lastDay, refits, lastRefit } = context.state.demand;
  if (!refits && !learnt) return null;
  const fitted = learnt ? "Learnt by the service" : "The city's own";
  return (
    <section class="learnt" aria-label="Demand model">
      <div class="row">
        <h2 class="caption grow">Demand model</h2>
        <p class="soft">{context.city.demandGuessed ? "A flat guess" : fitted}</p>
      </div>
      <div class="card">
        {firstDay && (
          <p>
            From the days {firstDay} to {lastDay}
          </p>
        )}
        {!lastRefit && <p class="soft">{refits ? "No refit yet." : "The nightly refit is off."}</p>}
        {lastRefit && (
          <p class="soft">
            {lastRefit.outcome === "failed" && <Icon name="warning" />} Refit {timeOrDay(lastRefit.at, context)}:{" "}
            {lastRefit.text}
          </p>
        )}
      </div>
    </section>
  );
}
