import { useEffect, useRef } from "preact/hooks";
import type { City, StateView } from "../../service/views";
import type { Stock } from "../fill";
import { Legend } from "./Legend";
import { createLiveMap, type LiveMap } from "./liveMap";

export function CityMap({ city, state, stocks }: { city: City; state: StateView; stocks: Stock[] }) {
  const container = useRef<HTMLElement>(null);
  const map = useRef<LiveMap | null>(null);
  useEffect(() => {
    map.current = container.current && createLiveMap(container.current, city);
    return map.current?.remove;
  }, [city]);
  useEffect(() => map.current?.show(state, stocks), [state, stocks]);
  return (
    <main class="map">
      <section ref={container} aria-label="Map of stations and vans" />
      <Legend />
    </main>
  );
}
