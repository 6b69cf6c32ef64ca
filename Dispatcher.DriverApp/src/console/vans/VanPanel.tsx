import { driverPage } from "../../service/addresses";
import type { VanView } from "../../service/apiTypes";
import type { CityClock } from "../../service/cityClock";
import { TakeOver } from "../demo/DemoControls";
import { VanOverrides } from "../overrides/VanOverrides";
import { ConsoleIcon } from "../shared/ConsoleIcon";
import type { ConsoleContext } from "../shared/context";
import { Panel } from "../shared/Panel";
import { CorrectLoad } from "./CorrectLoad";
import { OrderNotice } from "./OrderNotice";
import { Load, phases, StopLine, shiftOf } from "./VanList";

const STOPS_SHOWN = 5;

export function VanPanel({ context, van }: { context: ConsoleContext; van: VanView }) {
  const { state, clock } = context;

  const later = van.plan.stops.length - STOPS_SHOWN;
  return (
    <Panel label="Van" title={van.id} onClose={() => context.select(null)}>
      <p class="soft">
        <strong>{phases[van.phase]}</strong> · {shiftOf(van, clock)}
        {van.lastHeardAt && ` · heard at ${clock.time(van.lastHeardAt)}`}
      </p>
      <Load van={van} />
      {state.demo && <TakeOver context={context} van={van} />}
      <h3 class="caption">Route</h3>
      <OrderNotice context={context} van={van} />
      <Route van={van} clock={clock} />
      <p class="soft">
        {later > 0 && `And ${later} more. `}
        {van.phase === "offDuty"
          ? "It gets a route when its driver starts a shift."
          : "To send it somewhere, open that station."}
      </p>
      {!van.simulated && <CorrectLoad context={context} van={van} />}
      <VanOverrides context={context} van={van} />
      <a class="control" href={driverPage(van.id)} target="_blank" rel="noreferrer">
        <ConsoleIcon name="phone" />
        Open the driver's page
      </a>
    </Panel>
  );
}

function Route({ van: { plan }, clock }: { van: VanView; clock: CityClock }) {
  const rows = plan.stops.slice(0, STOPS_SHOWN).map((stop, rank) => (
    <li key={`${rank} ${stop.place}`}>
      <StopLine stop={stop} clock={clock} />
      <small class="soft">{stop.reason}</small>
    </li>
  ));
  if (plan.break) {
    const breakRow = (
      <li key="break" class="row">
        <strong class="grow">Break</strong>
        <span class="soft">
          {clock.time(plan.break.from)}–{clock.time(plan.break.to)}
        </span>
      </li>
    );
    rows.splice(plan.break.afterStops, 0, breakRow);
  }
  return <ol class="stops">{rows}</ol>;
}
