import { Icon } from "../design/Icon";
import type { Stop, VanView } from "../service/apiTypes";
import type { CityClock } from "../service/cityClock";
import { Counting } from "./Counting";
import type { DriverSession } from "./session/DriverSession";
import { hasWork, jobAt } from "./shared/job";
import { reasonFor } from "./shared/reason";
import { Stepper } from "./shared/Stepper";
import type { Step } from "./shared/step";
import type { SheetName } from "./sheets/Sheet";
import { WayOut } from "./WayOut";
import { formatKm, placeName, strings } from "./words/strings";

interface Props {
  van: VanView;
  step: Step;
  clock: CityClock;
  session: DriverSession;
  open: (sheet: SheetName) => void;
}

export function NextStop(props: Props) {
  return (
    <section class="card next" aria-label={strings.heading.waiting} aria-live="polite">
      <Content {...props} />
      <WayOut {...props} />
    </section>
  );
}

function Content({ van, step: { main, stop, later, waitUntil, needsSignal, reminder }, clock, session }: Props) {
  const { startingLoad } = session;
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
  const breakEnd = van.plan.break && strings.until(clock.time(van.plan.break.to));
  if (van.phase === "onBreak") return <Message title={strings.onBreak} time={breakEnd} hint={strings.breakHint} />;
  if (main === "breakStarted") return <Message title={strings.routeChange.breakDue} time={breakEnd} />;
  if (main === "shiftEnded") return <Message title={strings.shiftOver} hint={strings.shiftOverHint} />;
  if (needsSignal) return <Message title={strings.needsSignal} hint={strings.needsSignalHint} />;
  if (!stop) return <Message title={strings.noStops} hint={strings.noStopsHint} />;

  const isWorking = van.phase === "working";
  const arrival = [stop.km > 0 && formatKm(stop.km), strings.arriveAt(clock.time(stop.arriveAt))];
  return (
    <>
      {reminder ? (
        <p class="notice reminder">
          <Icon name="pin" />
          {strings.reminder[reminder]}
        </p>
      ) : (
        <p class="when">
          <span class="caption">{strings.heading[van.phase]}</span>
          {!isWorking && <span>{arrival.filter(Boolean).join(" · ")}</span>}
        </p>
      )}
      <h1>{placeName(stop.place, stop.name)}</h1>
      {isWorking && !van.simulated ? <Counting van={van} session={session} /> : <Job stop={stop} />}
      {waitUntil && (
        <p class="notice">
          <Icon name="wait" />
          {strings.waitUntil(clock.time(waitUntil))}
        </p>
      )}
      {!isWorking && <Details stop={stop} instead={main === "skipped" ? later[0] : undefined} clock={clock} />}
    </>
  );
}

/** @param instead The stop that follows one that is not needed. */
function Details({ stop, instead, clock }: { stop: Stop; instead?: Stop; clock: CityClock }) {
  const showsNext = instead && hasWork(instead);
  const reason = showsNext ? strings.nextIs(placeName(instead.place, instead.name)) : reasonFor(stop, clock);
  return (
    <>
      {reason && <p class="hint">{reason}</p>}
      {stop.stock && <p class="stock">{strings.expectedStock(stop.stock.expected, stop.stock.stands)}</p>}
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

function Message({ title, time, hint }: { title: string; time?: string | null; hint?: string }) {
  return (
    <>
      <h1>{title}</h1>
      {time && (
        <p class="job">
          <Icon name="wait" />
          {time}
        </p>
      )}
      {hint && <p class="hint soft">{hint}</p>}
    </>
  );
}
