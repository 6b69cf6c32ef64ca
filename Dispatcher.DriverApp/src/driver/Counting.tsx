import { Icon } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import { DEPOT } from "../service/depot";
import type { DriverSession } from "./session/DriverSession";
import { Stepper } from "./shared/Stepper";
import { maxBikes, maxBroken, type StopCount } from "./shared/stopCount";
import { strings } from "./words/strings";

/** At a stop: the numbers that Done will report. */
export function Counting({ van, session }: { van: VanView; session: DriverSession }) {
  const count = session.countAtStop(van);
  const { task, bikes, planned } = count;
  const change = (changes: Partial<StopCount>) => session.setCountAtStop(van, { ...count, ...changes });
  const other = task === "pickUp" ? "dropOff" : "pickUp";
  const asPlanned = (task === "dropOff" ? bikes : -bikes) === planned;
  const plannedTask = planned > 0 ? "dropOff" : "pickUp";
  const brokenLabel = van.place === DEPOT ? strings.brokenHandedIn : strings.brokenCollected;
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
      <div class="broken-count">
        <Icon name="broken" />
        <span>{brokenLabel}</span>
        <Stepper
          label={brokenLabel}
          value={count.broken}
          max={maxBroken(van, count)}
          onChange={(value) => change({ broken: value })}
        />
      </div>
    </>
  );
}
