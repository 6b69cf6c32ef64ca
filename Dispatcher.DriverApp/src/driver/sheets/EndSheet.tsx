import { useState } from "preact/hooks";
import { DEPOT } from "../../service/depot";
import { Stepper } from "../Stepper";
import { strings } from "../strings";
import { Sheet, type SheetProps } from "./Sheet";

export function EndSheet({ van, cab, open }: SheetProps) {
  const [load, setLoad] = useState(van.load);
  const under = strings.bikes(load) + (van.broken > 0 ? ` + ${strings.brokenCount(van.broken)}` : "");
  function end() {
    cab.tap({ type: "shiftEnded", place: DEPOT, load });
    open(null);
  }
  return (
    <Sheet title={strings.action.shiftEnded} open={open}>
      <p class="soft">{strings.endHint}</p>
      <div class="job">
        <Stepper
          label={strings.handedIn}
          value={load}
          most={van.capacity - van.broken}
          under={under}
          onChange={setLoad}
        />
      </div>
      <button type="button" class="main due" onClick={end}>
        {strings.confirmEnd}
      </button>
    </Sheet>
  );
}
