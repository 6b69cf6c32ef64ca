import { useState } from "preact/hooks";
import { SmallStepper } from "../shared/SmallStepper";
import { Stepper } from "../shared/Stepper";
import { strings } from "../words/strings";
import { Sheet, type SheetProps } from "./Sheet";

export function LoadSheet({ van, session, open }: SheetProps) {
  const [load, setLoad] = useState(van.load);
  const [broken, setBroken] = useState(van.broken);
  function save() {
    if (load !== van.load || broken !== van.broken) session.tap({ type: "corrected", load, broken });
    open(null);
  }
  return (
    <Sheet title={strings.action.corrected} open={open}>
      <p class="soft">{van.phase === "working" ? strings.correctAtStopHint : strings.correctHint}</p>
      <div class="job">
        <Stepper
          label={strings.workingBikes}
          value={load}
          max={van.capacity - broken}
          caption={strings.bikes(load)}
          onChange={setLoad}
        />
      </div>
      <SmallStepper
        icon="broken"
        label={strings.brokenOnBoard}
        value={broken}
        max={van.capacity - load}
        onChange={setBroken}
      />
      <button type="button" class="main due" onClick={save}>
        {strings.save}
      </button>
    </Sheet>
  );
}
