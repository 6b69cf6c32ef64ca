import { useState } from "preact/hooks";
import { DEPOT } from "../../service/depot";
import { Stepper } from "../shared/Stepper";
import { strings } from "../words/strings";
import { Sheet, type SheetProps } from "./Sheet";

export function EndSheet({ van, session, open }: SheetProps) {
  const [load, setLoad] = useState(van.load);
  const caption = strings.bikes(load) + (van.broken > 0 ? ` + ${strings.brokenCount(van.broken)}` : "");
  function end() {
    session.tap({ type: "shiftEnded", place: DEPOT, load });
    open(null);
  }
  return (
    <Sheet title={strings.action.shiftEnded} open={open}>
      <p class="soft">{strings.endHint}</p>
      <div class="job">
        <Stepper
          label={strings.handedIn}
          value={load}
          max={van.capacity - van.broken}
          caption={caption}
          onChange={setLoad}
        />
      </div>
      <button type="button" class="main due" onClick={end}>
        {strings.confirmEnd}
      </button>
    </Sheet>
  );
}
