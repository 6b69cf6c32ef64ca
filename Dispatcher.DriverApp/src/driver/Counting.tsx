import { Icon } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import { DEPOT } from "../service/depot";
import type { DriverSession } from "./session/DriverSession";
import { SmallStepper } from "./shared/SmallStepper";
import { Stepper } from "./shared/Stepper";
import { maxBikes, maxBroken, plannedCount, type StopCount, withPlanned } from "./shared/stopCount";
import { strings } from "./words/strings";

/** At a stop: the numbers that Done will report. */
export function Counting({ van, session }: { van: VanView; session: DriverSession }) {
  const count = session.memory.countAt(van);
  const { task, bikes, planned } = count;
  const change = (changes: Partial<StopCount>) => session.memory.setCount(van, { ...count, ...changes, edited: true });
  const other = task === "pickUp" ? "dropOff" : "pickUp";
  const asPlanned = (task === "dropOff" ? bikes : -bikes) === planned;
  const plannedTask = planned > 0 ? "dropOff" : "pickUp";
  const offer = otherCount(van, count);
  return (
    <>
      <div class={`job counting ${task}`}>
        <p>
          <Icon name={task} />
          {strings.task[task]}{" "}
        </p>
        <Stepper
          label={strings.task[task]}
          value={bikes}
          max={maxBikes(van, count)}
          caption={asPlanned || task !== plannedTask ? strings.bikes(bikes) : strings.planned(Math.abs(planned))}
          onChange={(value) => change({ bikes: value })}
        />
        <button type="button" class="instead" onClick={() => change({ task: other, bikes: 0 })}>
          {strings.instead[other]}
        </button>
      </div>
      <SmallStepper
        icon="broken"
        label={van.place === DEPOT ? strings.brokenHandedIn : strings.brokenCollected}
        value={count.broken}
        max={maxBroken(van, count)}
        onChange={(value) => change({ broken: value })}
      />
      {offer && (
        <button type="button" class="way-out" onClick={() => change(withPlanned(count, offer.bikes))}>
          {offer.label}
        </button>
      )}
    </>
  );
}

/** Only the driver knows whether the work was done before Arrived, and so which count is the right one. */
function otherCount(van: VanView, { edited, earlier, planned }: StopCount) {
  if (edited) return null;
  if (earlier) return { bikes: earlier, label: strings.alreadyMoved(earlier) };
  const newest = plannedCount(van).planned;
  const isOnRoute = van.plan.stops[0]?.place === van.place;
  return isOnRoute && newest !== planned ? { bikes: newest, label: strings.notStarted(newest) } : null;
}
