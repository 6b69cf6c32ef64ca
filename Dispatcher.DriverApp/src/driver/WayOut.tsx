import type { VanView } from "../service/apiTypes";
import { precisePosition } from "./device/position";
import type { DriverSession } from "./session/DriverSession";
import { isAt } from "./shared/distance";
import type { Step } from "./shared/step";
import type { SheetName } from "./sheets/Sheet";
import { placeName, strings } from "./words/strings";

interface Props {
  van: VanView;
  step: Step;
  session: DriverSession;
  open: (sheet: SheetName) => void;
}

/** One button on the card, for a driver who is further on than the taps say. */
export function WayOut(props: Props) {
  const offer = props.van.simulated ? null : (alreadyMoved(props) ?? alreadyElsewhere(props));
  if (!offer) return null;
  const paused = props.session.tapsPaused.value;
  return (
    <button type="button" class="way-out" aria-disabled={paused} onClick={paused ? undefined : offer.act}>
      {offer.label}
    </button>
  );
}

/** The stop may need nothing because this driver has done the work. */
function alreadyMoved({ step: { main, stop }, session }: Props) {
  const earlier = main === "skipped" && stop && session.memory.earlierBikes(stop);
  if (!earlier) return null;
  return { label: strings.alreadyMoved(earlier), act: () => session.arriveHavingMoved(stop, earlier) };
}

/** The driver forgot Done, or tapped it only at the following stop, which may have left the route by then. */
function alreadyElsewhere({ van, step, session, open }: Props) {
  const stops = session.memory.shown.value.filter(({ place }) => place !== step.stop?.place && place !== van.place);
  const mayHaveGoneOn = step.main === "finished" || (van.phase === "waiting" && stops.length > 0);
  if (!mayHaveGoneOn) return null;
  const position = precisePosition.value;
  const reached = position && !isAt(position, van.here) && stops.find((stop) => isAt(position, stop));
  if (!reached) return { label: strings.alreadyElsewhere, act: () => open("unplanned") };
  return { label: strings.alreadyAt(placeName(reached.place, reached.name)), act: () => session.arriveAt(reached) };
}
