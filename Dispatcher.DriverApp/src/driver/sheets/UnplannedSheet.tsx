import { useEffect, useState } from "preact/hooks";
import type { Position } from "../../service/apiTypes";
import { DEPOT } from "../../service/depot";
import { ownPosition } from "../device/position";
import { storedSignal } from "../device/storedSignal";
import { fleet, stationsNear } from "../session/api";
import { placeName, strings } from "../words/strings";
import { Sheet, type SheetProps } from "./Sheet";

type Place = Position & { id: string; name: string; km?: number };

const TYPING_MS = 200;
const MAX_STORED_STATIONS = 200;
const storedStations = storedSignal<Place[]>("stations", []);

const distinct = (places: Place[]) =>
  places.filter(({ id }, index) => places.findIndex((other) => other.id === id) === index);

function storeForOffline(stations: Place[]) {
  const withoutDistance = stations.map(({ km, ...place }) => place);
  storedStations.value = distinct([...withoutDistance, ...storedStations.peek()]).slice(0, MAX_STORED_STATIONS);
}

export function UnplannedSheet({ van, session, open }: SheetProps) {
  const [name, setName] = useState("");
  const [found, setFound] = useState<Place[] | "loading" | "offline">("loading");
  const [from] = useState(ownPosition.peek() ?? van.here);

  useEffect(() => {
    let current = true;
    const search = async () => {
      const stations = await stationsNear(from, name).catch(() => null);
      if (stations) storeForOffline(stations);
      if (current) setFound(stations ?? "offline");
    };
    const timer = setTimeout(search, name ? TYPING_MS : 0);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [from, name]);

  const matches = (place: Place) => placeName(place.id, place.name).toLowerCase().includes(name.trim().toLowerCase());
  const onRoute = van.plan.stops.map((stop) => ({ ...stop, id: stop.place }));
  const depot = fleet.value ? [{ ...fleet.value.depot, id: DEPOT, name: strings.depot }] : [];
  const stations = found === "offline" ? [...onRoute, ...storedStations.value].filter(matches) : found;
  const places = stations === "loading" ? [] : distinct([...stations, ...depot.filter(matches)]);

  function arriveAt({ id, name, lat, lon }: Place) {
    session.tap({ type: "arrived", place: id }, { here: { name, lat, lon } });
    open(null);
  }

  return (
    <Sheet title={strings.unplanned} open={open}>
      <label class="search">
        {strings.findStation}
        <input type="search" value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      {found === "offline" && <p class="notice">{strings.searchOffline}</p>}
      {places.length === 0 && <p class="soft">{found === "loading" ? strings.loading : strings.noStations}</p>}
      {places.map((place) => (
        <button type="button" key={place.id} onClick={() => arriveAt(place)}>
          {placeName(place.id, place.name)}{" "}
          {place.km !== undefined && (
            <small class="soft">{place.km.toLocaleString(strings.locale, { maximumFractionDigits: 1 })} km</small>
          )}
        </button>
      ))}
    </Sheet>
  );
}
