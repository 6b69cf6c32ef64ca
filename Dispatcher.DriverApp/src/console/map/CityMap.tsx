import { useEffect, useRef } from "preact/hooks";
import { ConsoleIcon } from "../shared/ConsoleIcon";
import { type ConsoleContext, selectedStation } from "../shared/context";
import { Legend } from "./Legend";
import { createLiveMap, type LiveMap } from "./liveMap";

export function CityMap({ context }: { context: ConsoleContext }) {
  const { city, state, stocks, select } = context;
  const container = useRef<HTMLElement>(null);
  const map = useRef<LiveMap | null>(null);
  const open = selectedStation(context);
  useEffect(() => {
    map.current = container.current && createLiveMap(container.current, city, (station) => select({ station }));
    return map.current?.remove;
  }, [city]);
  useEffect(() => map.current?.show(state, stocks), [state, stocks]);
  useEffect(() => map.current?.mark(city.stations[open]), [city, open]);
  return (
    <div class="map">
      <section ref={container} aria-label="Map of stations and vans" />
      <button type="button" class="control fit" aria-label="Show the whole city" onClick={() => map.current?.showAll()}>
        <ConsoleIcon name="fit" />
      </button>
      <Legend />
    </div>
  );
}
