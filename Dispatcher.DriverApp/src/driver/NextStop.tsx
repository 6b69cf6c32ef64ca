import type { Signal } from "@preact/signals";
import { Icon } from "../design/Icon";
import type { Stop, VanView } from "../service/apiTypes";
import type { CityClock } from "../service/cityClock";
import { Counting } from "./Counting";
import type { DriverSession } from "./session/DriverSession";
import { jobAt } from "./shared/job";
import { reasonFor } from "./shared/reason";
import { Stepper } from "./shared/Stepper";
import type { Step } from "./shared/step";
import { placeName, strings } from "./words/strings";

interface Props {
  van: VanView;
  step: Step;
  clock: CityClock;
  session: DriverSession;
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

function Content({ van, step: { main, stop, waitUntil }, clock, session, startingLoad }: Props) {
  if (van.phase === "offDuty") {
    const load = startingLoad.value ?? van.startingLoad;
    return (
      <>
        <Message title={strings.offDuty} hint={van.shift ? strings.startHint : strings.noShift} />
        <div class="job">
          <Stepper
            label={strings.onBoard}
            value={load}
            max={van.capacity}
            caption={load === van.startingLoad ? strings.bikes(load) : strings.planned(van.startingLoad)}
            onChange={(value) => {
              startingLoad.value = value;
            }}
          />
        </div>
      </>
    );
  }
  if (van.phase === "onBreak") return <Message title={strings.onBreak} hint={strings.breakHint} />;
  if (main === "shiftEnded") return <Message title={strings.shiftOver} hint={strings.shiftOverHint} />;
  if (!stop) return <Message title={strings.noStops} hint={strings.noStopsHint} />;

  const reason = reasonFor(stop, clock);
  return (
    <>
      <p class="when">
        <span class="caption">{strings.heading[van.phase]}</span>
        {van.phase !== "working" && <span>{strings.arriveAt(clock.time(stop.arriveAt))}</span>}
      </p>
      <h1>{placeName(stop.place, stop.name)}</h1>
      {van.phase === "working" && !van.simulated ? <Counting van={van} session={session} /> : <Job stop={stop} />}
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

function Message({ title, hint }: { title: string; hint: string }) {
  return (
    <>
      <h1>{title}</h1>
      <p class="hint soft">{hint}</p>
    </>
  );
}
