import { Icon } from "../design/Icon";
import type { Stop, VanView } from "../service/apiTypes";
import type { CityClock } from "../service/cityClock";
import { describeJob, jobAt } from "./shared/job";
import { reasonFor } from "./shared/reason";
import type { Step } from "./shared/step";
import { formatKm, placeName, strings } from "./words/strings";

/** Numbered as on the map. */
export function LaterStops({ van, step, clock }: { van: VanView; step: Step; clock: CityClock }) {
  const rows = step.later.map((stop, index) => (
    <StopRow key={`${stop.place} ${stop.arriveAt}`} stop={stop} number={index + (step.stop ? 2 : 1)} clock={clock} />
  ));
  const planned = van.plan.break;
  const isBreakOnCard = step.main === "breakStarted" || step.main === "breakEnded";
  if (planned && !isBreakOnCard) {
    const stopsOnCard = van.plan.stops.length - step.later.length;
    const breakRow = (
      <li key="break">
        <Icon name="rest" />
        <span class="name">{strings.plannedBreak(clock.time(planned.from), clock.time(planned.to))}</span>
      </li>
    );
    rows.splice(Math.max(planned.afterStops - stopsOnCard, 0), 0, breakRow);
  }
  if (rows.length === 0) return null;
  return (
    <section class="card later" aria-label={strings.laterStops}>
      <h2 class="caption">{strings.laterStops}</h2>
      <ol>{rows}</ol>
    </section>
  );
}

function StopRow({ stop, number, clock }: { stop: Stop; number: number; clock: CityClock }) {
  const { task, alsoBroken } = jobAt(stop);
  const details = [
    clock.time(stop.arriveAt),
    stop.km > 0 && formatKm(stop.km),
    alsoBroken > 0 && `+ ${strings.brokenCount(alsoBroken)}`,
    reasonFor(stop, clock),
  ];
  return (
    <li>
      <span class="number">{number}</span>
      <span class="name">{placeName(stop.place, stop.name)}</span>
      <span class={`chip ${task}`}>
        <Icon name={task} />
        {describeJob(stop)}
      </span>
      <span class="why soft">{details.filter(Boolean).join(" · ")}</span>
    </li>
  );
}
