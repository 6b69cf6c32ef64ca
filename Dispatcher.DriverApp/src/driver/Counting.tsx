import { Icon } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import { DEPOT } from "../service/depot";
import type { Cab } from "./cab";
import { Stepper } from "./Stepper";
import { strings } from "./strings";
import { mostBikes, mostBroken, type Tally } from "./tally";

/** At a stop: the numbers that Done will report. */
export function Counting({ van, cab }: { van: VanView; cab: Cab }) {
  const tally = cab.tally(van);
  const { task, bikes, planned } = tally;
  const change = (changes: Partial<Tally>) => cab.count(van, { ...tally, ...changes });
  const other = task === "pickUp" ? "dropOff" : "pickUp";
  const asPlanned = (task === "dropOff" ? bikes : -bikes) === planned;
  const sameWay = planned > 0 === (task === "dropOff");
  const broken = van.place === DEPOT ? strings.brokenHandedIn : strings.brokenCollected;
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
          most={mostBikes(van, tally)}
          under={asPlanned || !sameWay ? strings.bikes(bikes) : strings.planned(Math.abs(planned))}
          onChange={(value) => change({ bikes: value })}
        />
        <button type="button" class="instead" onClick={() => change({ task: other, bikes: 0 })}>
          {strings.instead[other]}
        </button>
      </div>
      <div class="broken-count">
        <Icon name="broken" />
        <span>{broken}</span>
        <Stepper
          label={broken}
          value={tally.broken}
          most={mostBroken(van, tally)}
          onChange={(value) => change({ broken: value })}
        />
      </div>
    </>
  );
}
