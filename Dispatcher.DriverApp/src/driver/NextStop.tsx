import type { Signal } from "@preact/signals";
import { Icon } from "../design/Icon";
import type { Stop, VanView } from "../service/apiTypes";
import type { CityClock } from "../service/cityClock";
import { Counting } from "./Counting";
import type { Cab } from "./cab";
import { jobAt } from "./job";
import { reasonFor } from "./reason";
import { Stepper } from "./Stepper";
import type { Step } from "./step";
import { placeName, strings } from "./strings";

interface Props {
  van: VanView;
  step: Step;
  clock: CityClock;
  cab: Cab;
  /** The driver's own count before a shift, if it differs from what was asked. */
  startingLoad: Signal<number | null>;
}

export function NextStop(props: Props) {
  return (
    <section class="card next" aria-label={strings.heading.waiting} aria-live="polite">
      <Content {...props} />
    </section>
  );
}

function Content({ van, step: { main, stop, waitUntil }, clock, cab, startingLoad }: Props) {
  if (van.phase === "offDuty") {
    const load = startingLoad.value ?? van.startingLoad;
    return (
      <>
        <Rest title={strings.offDuty} hint={van.shift ? strings.startHint : strings.noShift} />
        <div class="job">
          <Stepper
            label={strings.onBoard}
            value={load}
            most={van.capacity}
            under={load === van.startingLoad ? strings.bikes(load) : strings.planned(van.startingLoad)}
            onChange={(value) => {
              startingLoad.value = value;
            }}
          />
        </div>
      </>
    );
  }
  if (van.phase === "onBreak") return <Rest title={strings.onBreak} hint={strings.breakHint} />;
  if (main === "shiftEnded") return <Rest title={strings.shiftOver} hint={strings.shiftOverHint} />;
  if (!stop) return <Rest title={strings.noStops} hint={strings.noStopsHint} />;

  const reason = reasonFor(stop, clock);
  return (
    <>
      <p class="when">
        <span class="caption">{strings.heading[van.phase]}</span>
        {van.phase !== "working" && <span>{strings.arriveAt(clock.time(stop.arriveAt))}</span>}
      </p>
      <h1>{placeName(stop.place, stop.name)}</h1>
      {van.phase === "working" && !van.simulated ? <Counting van={van} cab={cab} /> : <Job stop={stop} />}
      {waitUntil && (
        <p class="notice">
          <Icon name="wait" />
          {strings.waitUntil(clock.time(waitUntil))}
        </p>
      )}
      {reason && van.phase !== "working" && <p class="hint">{reason}</p>}
    </>
  );
}

function Job({ stop }: { stop: Stop }) {
  const { task, count, alsoBroken } = jobAt(stop);
  return (
    <p class={`job ${task}`}>
      <Icon name={task} />
      <span>{strings.task[task]}</span>{" "}
      {count > 0 && (
        <span class="count">
          <strong>{count}</strong>{" "}
          <small>
            {strings.bikes(count)}
            {alsoBroken > 0 && ` + ${strings.brokenCount(alsoBroken)}`}
          </small>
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
