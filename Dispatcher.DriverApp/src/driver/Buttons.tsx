import { Icon, type IconName } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import { DEPOT } from "../service/depot";
import { directionsTo } from "./device/mapsApp";
import type { DriverSession } from "./session/DriverSession";
import { isShiftRostered, type Step } from "./shared/step";
import { finishedEvent } from "./shared/stopCount";
import type { SheetName } from "./sheets/Sheet";
import { strings } from "./words/strings";

interface Props {
  van: VanView;
  step: Step;
  session: DriverSession;
  open: (sheet: SheetName) => void;
}

/** Every button keeps its place and size whatever the route does: one that does not apply is greyed, never removed. */
export function Buttons({ van, step: { main, stop, waitUntil, needsSignal }, session, open }: Props) {
  const tapsPaused = session.tapsPaused.value;
  const idle = !main && !van.simulated;

  function mainLook() {
    if (idle) return "idle";
    return waitUntil && !van.simulated ? "early" : "due";
  }

  function mainLabel() {
    if (van.simulated) return strings.takeOver;
    if (main === "skipped") return strings.skipToNext;
    if (main === "breakStarted") return strings.startBreak;
    if (main) return strings.action[main];
    return needsSignal ? strings.waitingForSignal : strings.waiting;
  }

  function pressMain() {
    if (session.tapsPaused.peek()) return;
    if (van.simulated) session.takeOver({ byHand: true });
    else if (main === "shiftStarted" && isShiftRostered(van)) session.startShift();
    else if (main === "shiftStarted") open("start");
    else if (main === "skipped") session.tap({ type: main, reason: "notNeeded" });
    else if (main === "shiftEnded") open("end");
    else if (main === "finished") session.tap(finishedEvent(van, session.memory.countAt(van)));
    else if (main) session.tap({ type: main, place: stop?.place ?? van.place });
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
          enabled={!!session.undoable.value && !van.simulated}
          onClick={() => session.undo()}
        />
        <Tool icon="more" label={strings.more} enabled onClick={() => open("more")} />
      </div>
      <button type="button" class={`main ${mainLook()}`} aria-disabled={tapsPaused || idle} onClick={pressMain}>
        {mainLabel()}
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
