import { Icon } from "../design/Icon";
import type { CityClock } from "../service/cityClock";
import { jobAt } from "./shared/job";
import { reasonFor } from "./shared/reason";
import type { Step } from "./shared/step";
import { placeName, strings } from "./words/strings";

/** Numbered as on the map. */
export function LaterStops({ step, clock }: { step: Step; clock: CityClock }) {
  if (step.later.length === 0) return null;
  return (
    <section class="card later" aria-label={strings.laterStops}>
      <h2 class="caption">{strings.laterStops}</h2>
      <ol>
        {step.later.map((stop, index) => {
          const { task, count, alsoBroken } = jobAt(stop);
          const details = [alsoBroken > 0 && `+ ${strings.brokenCount(alsoBroken)}`, reasonFor(stop, clock)];
          return (
            <li key={`${stop.place} ${stop.arriveAt}`}>
              <span class="number">{index + (step.stop ? 2 : 1)}</span>
              <span class="name">{placeName(stop.place, stop.name)}</span>
              <span class={`chip ${task}`}>
                <Icon name={task} />
                {strings.task[task]} {count || ""}
              </span>
              <span class="why soft">{[clock.time(stop.arriveAt), ...details].filter(Boolean).join(" · ")}</span>
            </li>
          );
        })}
      </ol>
    </section>
  );
}
