import { Icon } from "../design/Icon";
import type { CityClock } from "../service/cityClock";
import { taskAt } from "../service/task";
import type { Stop } from "../service/views";
import { reasonFor } from "./reason";
import { strings } from "./strings";

export function LaterStops({ stops, clock }: { stops: Stop[]; clock: CityClock }) {
  if (stops.length === 0) return null;
  return (
    <section class="card later" aria-label={strings.laterStops}>
      <h2 class="caption">{strings.laterStops}</h2>
      <ol>
        {stops.map((stop) => {
          const task = taskAt(stop);
          const reason = reasonFor(stop, clock);
          return (
            <li key={`${stop.place} ${stop.arriveAt}`}>
              <time class="soft" dateTime={stop.arriveAt}>
                {clock.time(stop.arriveAt)}
              </time>
              <span class="name">{stop.name}</span>
              <span class={`chip ${task}`}>
                <Icon name={task} />
                {strings.task[task]} {Math.abs(stop.bikes) || ""}
              </span>
              {reason && <span class="why soft">{reason}</span>}
            </li>
          );
        })}
      </ol>
    </section>
  );
}
