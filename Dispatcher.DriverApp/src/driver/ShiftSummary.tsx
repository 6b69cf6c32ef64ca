import type { VanView } from "../service/apiTypes";
import { strings } from "./words/strings";

export function ShiftSummary({ van: { phase, work } }: { van: VanView }) {
  if (phase !== "offDuty" || work.stops === 0) return null;
  const figures = (["stops", "km", "pickedUp", "droppedOff", "brokenCollected"] as const).filter(
    (figure) => figure !== "brokenCollected" || work.brokenCollected > 0,
  );
  return (
    <section class="card summary" aria-label={strings.lastShift}>
      <h2 class="caption">{strings.lastShift}</h2>
      <dl>
        {figures.map((figure) => (
          <div key={figure}>
            <dt>{strings.work[figure]}</dt>
            <dd>{Math.round(work[figure])}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
