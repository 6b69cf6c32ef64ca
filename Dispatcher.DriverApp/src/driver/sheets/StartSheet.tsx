import { useState } from "preact/hooks";
import { secondsAfter } from "../../service/cityClock";
import { Stepper } from "../shared/Stepper";
import { strings } from "../words/strings";
import { Sheet, type SheetProps } from "./Sheet";

const HALF_HOUR_SECONDS = 1800;
const PROPOSED_HALF_HOURS = 8;
const MOST_HALF_HOURS = 28;

/** Asks when a shift that is not on the roster ends. */
export function StartSheet({ van, session, clock, open }: SheetProps) {
  const [halfHours, setHalfHours] = useState(PROPOSED_HALF_HOURS);
  const [start] = useState(() => nearestHalfHour(van.now ?? new Date().toISOString()));
  const until = secondsAfter(start, halfHours * HALF_HOUR_SECONDS);
  function startShift() {
    session.startShift(until);
    open(null);
  }
  return (
    <Sheet title={strings.untilWhen} open={open}>
      <p class="soft">{strings.notRostered}</p>
      <div class="job shift-end">
        <Stepper
          label={strings.shiftEnd}
          value={halfHours}
          text={clock.time(until)}
          min={1}
          max={MOST_HALF_HOURS}
          onChange={setHalfHours}
        />
      </div>
      <button type="button" class="main due" onClick={startShift}>
        {strings.workUntil(clock.time(until))}
      </button>
    </Sheet>
  );
}

function nearestHalfHour(at: string): string {
  const seconds = Date.parse(at) / 1000;
  return secondsAfter(at, Math.round(seconds / HALF_HOUR_SECONDS) * HALF_HOUR_SECONDS - seconds);
}
