import { Gauge } from "../../design/Gauge";
import { Icon } from "../../design/Icon";
import type { Stop, VanView } from "../../service/apiTypes";
import type { CityClock } from "../../service/cityClock";
import { isWayHome } from "../../service/depot";
import type { ConsoleContext } from "../shared/context";
import { describeMove } from "../shared/words";
import { vanColour } from "./vanColour";

export const phases = {
  offDuty: "Off duty",
  waiting: "Waiting",
  driving: "Driving",
  working: "At a stop",
  onBreak: "On a break",
};

export const shiftOf = ({ shift }: VanView, clock: CityClock) =>
  shift ? `${clock.time(shift.from)}–${clock.time(shift.to)}` : "No shift ahead";

export function VanList({ context: { state, clock, select } }: { context: ConsoleContext }) {
  return (
    <section class="vans" aria-label="Vans">
      <div class="row">
        <h2 class="caption grow">Vans</h2>
        <p class="soft">
          Bikes at the depot: <strong>{state.depotBikes}</strong>
        </p>
      </div>
      {state.vans.length === 0 && <p class="soft">This city has no vans. Add them to city.json.</p>}
      <ul>
        {state.vans.map((van, index) => (
          <li key={van.id} style={{ "--van": vanColour(index) }}>
            <button type="button" class="card" onClick={() => select({ van: van.id })}>
              <span class="row">
                <VanLabel id={van.id} index={index} />
                <span class="grow">{phases[van.phase]}</span>
                <span class="soft">{shiftOf(van, clock)}</span>
                <Icon name="next" />
              </span>
              {van.phase !== "offDuty" && (
                <>
                  <StopLine stop={van.plan.stops[0]} clock={clock} />
                  <Load van={van} />
                </>
              )}
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

export function VanLabel({ id, index }: { id: string; index: number }) {
  return (
    <strong class="van-label" style={{ "--van": vanColour(index) }}>
      <Icon name="van" />
      {id}
    </strong>
  );
}

export function Load({ van }: { van: VanView }) {
  return (
    <div class="row">
      <Gauge value={van.load + van.broken} of={van.capacity} />
      <span class="soft">
        {van.load} of {van.capacity} on board{van.broken > 0 && `, and ${van.broken} broken`}
      </span>
    </div>
  );
}

export function StopLine({ stop, clock }: { stop: Stop | undefined; clock: CityClock }) {
  if (!stop) return <span class="soft">No stops for now</span>;
  return (
    <span class="row">
      <span class="grow">
        <strong>{isWayHome(stop) ? "Back to depot" : describeMove(stop.bikes)}</strong>
        {!isWayHome(stop) && ` at ${stop.name}`}
      </span>
      <time class="soft" dateTime={stop.arriveAt}>
        {clock.time(stop.arriveAt)}
      </time>
    </span>
  );
}
