import { Icon } from "../design/Icon";
import type { CityClock } from "../service/cityClock";
import { taskAt } from "../service/task";
import type { Stop, VanView } from "../service/views";
import { reasonFor } from "./reason";
import { type Step, startingLoad } from "./step";
import { strings } from "./strings";

interface Props {
  van: VanView;
  step: Step;
  clock: CityClock;
}

export function NextStop(props: Props) {
  return (
    <section class="card next" aria-label={strings.heading.waiting} aria-live="polite">
      <Content {...props} />
    </section>
  );
}

function Content({ van, step, clock }: Props) {
  const stop = van.plan.stops[0];
  if (van.phase === "offDuty") {
    return <Rest title={strings.offDuty} hint={van.shift ? strings.startHint(startingLoad(van)) : strings.noShift} />;
  }
  if (!stop || !step.main) {
    return step.main?.name === "endShift" ? (
      <Rest title={strings.shiftOver} hint={strings.shiftOverHint} />
    ) : (
      <Rest title={strings.noStops} hint={strings.noStopsHint} />
    );
  }
  const reason = reasonFor(stop, clock);
  return (
    <>
      {step.waitUntil && (
        <p class="notice">
          <Icon name="wait" />
          {strings.waitUntil(clock.time(step.waitUntil))}
        </p>
      )}
      <p class="when">
        <span class="caption">{strings.heading[van.phase]}</span>
        {van.phase !== "working" && <span>{strings.arriveAt(clock.time(stop.arriveAt))}</span>}
      </p>
      <h1>{stop.name}</h1>
      <Job stop={stop} />
      {reason && <p class="hint">{reason}</p>}
    </>
  );
}

function Job({ stop }: { stop: Stop }) {
  const task = taskAt(stop);
  const count = Math.abs(stop.bikes);
  return (
    <p class={`job ${task}`}>
      <Icon name={task} />
      <span>{strings.task[task]}</span>{" "}
      {count > 0 && (
        <span class="count">
          <strong>{count}</strong> <small>{strings.bikes(count)}</small>
        </span>
      )}
    </p>
  );
}

function Rest({ title, hint }: { title: string; hint: string }) {
  return (
    <>
      <h1>{title}</h1>
      <p class="hint soft">{hint}</p>
    </>
  );
}
