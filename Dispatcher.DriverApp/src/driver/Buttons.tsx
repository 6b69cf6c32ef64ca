import { Icon, type IconName } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import { DEPOT } from "../service/depot";
import type { Cab } from "./cab";
import { directionsTo } from "./device/mapsApp";
import type { SheetName } from "./sheets/Sheet";
import type { Step } from "./step";
import { strings } from "./strings";
import { finishedWith } from "./tally";

interface Props {
  van: VanView;
  step: Step;
  cab: Cab;
  startingLoad: number;
  open: (sheet: SheetName) => void;
}

/** Every button keeps its place and size whatever the route does: one that does not apply is greyed, never removed. */
export function Buttons({ van, step: { main, stop, waitUntil }, cab, startingLoad, open }: Props) {
  const settling = cab.settling.value;
  const idle = !main && !van.simulated;

  function act() {
    if (cab.settling.peek()) return;
    if (van.simulated) cab.takeOver(true);
    else if (main === "shiftStarted") cab.tap({ type: main, place: DEPOT, load: startingLoad, broken: 0 });
    else if (main === "shiftEnded") open("end");
    else if (main === "finished") cab.tap(finishedWith(van, cab.tally(van)));
    else if (main) cab.tap({ type: main, place: stop?.place ?? van.place });
  }

  return (
    <footer>
      <div class="tools">
        {stop ? (
          <a href={directionsTo(stop, navigator.userAgent)} target="_blank" rel="noreferrer">
            <Icon name="navigate" />
            {strings.navigate}
          </a>
        ) : (
          <Tool icon="navigate" label={strings.navigate} enabled={false} />
        )}
        <Tool
          icon="skip"
          label={strings.action.skipped}
          enabled={!!stop && stop.place !== DEPOT && !van.simulated}
          onClick={() => open("skip")}
        />
        <Tool
          icon="undo"
          label={strings.action.undone}
          enabled={!!cab.undoable.value && !van.simulated}
          onClick={() => cab.undo()}
        />
        <Tool icon="more" label={strings.more} enabled onClick={() => open("more")} />
      </div>
      <button
        type="button"
        class={`main ${idle ? "idle" : waitUntil && !van.simulated ? "early" : "due"}`}
        aria-disabled={settling || idle}
        onClick={act}
      >
        {van.simulated ? strings.takeOver : main ? strings.action[main] : strings.waiting}
      </button>
    </footer>
  );
}

function Tool({
  icon,
  label,
  enabled,
  onClick,
}: {
  icon: IconName;
  label: string;
  enabled: boolean;
  onClick?: () => void;
}) {
  return (
    <button type="button" aria-disabled={!enabled} onClick={enabled ? onClick : undefined}>
      <Icon name={icon} />
      {label}
    </button>
  );
}
