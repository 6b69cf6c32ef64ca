import { useState } from "preact/hooks";
import { DEPOT } from "../../service/depot";
import { SmallStepper } from "../shared/SmallStepper";
import { Stepper } from "../shared/Stepper";
import { Switch } from "../shared/Switch";
import { strings } from "../words/strings";
import { Sheet, type SheetProps } from "./Sheet";

export function EndSheet({ van, session, open }: SheetProps) {
  const [onBoard, setOnBoard] = useState(van.load);
  const [keepsBikes, setKeepsBikes] = useState(false);
  const [kept, setKept] = useState(0);
  const handedIn = onBoard - kept;
  const caption = strings.bikes(handedIn) + (van.broken > 0 ? ` + ${strings.brokenCount(van.broken)}` : "");
  function switchKeeping(on: boolean) {
    setKeepsBikes(on);
    setKept(on ? onBoard : 0);
  }
  function end() {
    session.tap({ type: "shiftEnded", place: DEPOT, load: handedIn, kept: kept || undefined });
    open(null);
  }
  return (
    <Sheet title={strings.action.shiftEnded} open={open}>
      <p class="soft">{strings.endHint}</p>
      <div class="job">
        <Stepper
          label={strings.handedIn}
          value={handedIn}
          max={van.capacity - van.broken - kept}
          caption={caption}
          onChange={(value) => setOnBoard(value + kept)}
        />
      </div>
      {keepsBikes && <SmallStepper icon="van" label={strings.kept} value={kept} max={onBoard} onChange={setKept} />}
      <Switch label={strings.keepBikes} on={keepsBikes} onChange={switchKeeping} />
      <button type="button" class="main due" onClick={end}>
        {kept > 0 ? strings.confirmKeep(kept) : strings.confirmEnd}
      </button>
    </Sheet>
  );
}
