import { useState } from "preact/hooks";
import { strings } from "../words/strings";
import { Sheet, type SheetProps } from "./Sheet";

const REASONS = ["notNeeded", "blocked", "noParking", "stationFaulty"] as const;

export function SkipSheet({ step, session, open }: SheetProps) {
  // The stop that the driver meant, even if the route changes while this is open.
  const [stop] = useState(step.stop);
  if (!stop) return null;
  return (
    <Sheet title={strings.whySkip(stop.name)} open={open}>
      {REASONS.map((reason) => (
        <button
          type="button"
          key={reason}
          onClick={() => {
            session.tap({ type: "skipped", place: stop.place, reason });
            open(null);
          }}
        >
          {strings.skipReason[reason]}
        </button>
      ))}
    </Sheet>
  );
}
