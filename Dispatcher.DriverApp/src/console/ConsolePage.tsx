import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Icon } from "../design/Icon";
import type { City, StateView } from "../service/apiTypes";
import { cityClock } from "../service/cityClock";
import type { ConnectionState } from "../service/ServiceConnection";
import { Alerts } from "./Alerts";
import { Demand } from "./Demand";
import { Today } from "./days/Today";
import { Fines } from "./fines/Fines";
import { Header } from "./Header";
import { CityMap } from "./map/CityMap";
import { Receipts } from "./overrides/Receipts";
import { type ConsoleContext, type Selection, selectedStation, selectedVan } from "./shared/context";
import { stocksOf } from "./shared/fill";
import type { Orders } from "./shared/orders";
import { StationList } from "./stations/StationList";
import { StationPanel } from "./stations/StationPanel";
import { Learnt } from "./vans/Learnt";
import { VanList } from "./vans/VanList";
import { VanPanel } from "./vans/VanPanel";

interface Props {
  city: City;
  state: StateView;
  connection: ConnectionState;
  orders: Orders;
}

export function ConsolePage({ city, state, connection, orders }: Props) {
  const clock = useMemo(() => cityClock(city.timeZone, "en-GB"), [city]);
  const stocks = useMemo(() => stocksOf(state), [state]);
  const [selected, select] = useSelection();
  const context: ConsoleContext = { city, state, stocks, clock, orders, selected, select };
  const index = selectedStation(context);
  const station = city.stations[index];
  const van = state.vans[selectedVan(context)];
  const alerts = state.alerts.length;
  useEffect(() => {
    document.title = `${alerts ? `(${alerts}) ` : ""}${city.name} · BikeDispatch`;
  }, [alerts, city]);
  return (
    <div class="console">
      <Header context={context} connection={connection} />
      {connection === "lost" && (
        <p class="notice danger cut-off" role="alert">
          <Icon name="warning" />
          This is the last state seen. Check that the service runs; this page keeps trying.
        </p>
      )}
      <main class={station || van ? "with-panel" : ""}>
        <StationList context={context} />
        <CityMap context={context} />
        <Today context={context} />
        <div class="side">
          <Alerts context={context} />
          <Fines context={context} />
          <VanList context={context} />
          <Demand context={context} />
          <Learnt learnt={state.learnt} />
        </div>
        {station && <StationPanel key={station.id} context={context} station={station} index={index} />}
        {van && <VanPanel key={van.id} context={context} van={van} />}
        <Receipts orders={orders} />
      </main>
    </div>
  );
}

/** The open panel, and the keys of the whole page. Closing a panel gives the focus back to what opened it. */
function useSelection() {
  const [selected, setSelected] = useState<Selection>(null);
  const opener = useRef<Element | null>(null);
  useEffect(() => {
    if (!selected && opener.current instanceof HTMLElement) opener.current.focus({ preventScroll: true });
  }, [selected]);
  // Before the first paint, so that a key pressed as soon as the page shows is not lost.
  useLayoutEffect(() => {
    function press(event: KeyboardEvent) {
      if (document.querySelector("dialog[open]")) return;
      if (event.key === "Escape") setSelected(null);
      if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      document.querySelector<HTMLInputElement>("input[type=search]")?.focus();
    }
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, []);
  function select(selection: Selection) {
    if (selection && !document.activeElement?.closest(".panel")) opener.current = document.activeElement;
    setSelected(selection);
  }
  return [selected, select] as const;
}
