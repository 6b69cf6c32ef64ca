import { useEffect, useState } from "preact/hooks";
import type { Position, Stop } from "../../service/apiTypes";
import { DEPOT } from "../../service/depot";
import { withoutCaseOrAccents } from "../../service/searchText";
import { ownPosition } from "../device/position";
import { storedSignal } from "../device/storedSignal";
import { fleet, stationsNear } from "../session/api";
import { describeJob, hasWork } from "../shared/job";
import { formatKm, placeName, strings } from "../words/strings";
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

/** Lists the stops that the driver may have gone on to, and then the nearest stations. */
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

  const typed = withoutCaseOrAccents(name.trim());
  const matches = (place: Place) => withoutCaseOrAccents(placeName(place.id, place.name)).includes(typed);
  const asPlace = ({ place, name, lat, lon }: Stop): Place => ({ id: place, name, lat, lon });
  const shown = session.memory.shown.value.map(asPlace).filter(matches);
  const onRoute = van.plan.stops.map(asPlace);
  const depot = fleet.value ? [{ ...fleet.value.depot, id: DEPOT, name: strings.depot }] : [];
  const stations = found === "offline" ? [...onRoute, ...storedStations.value].filter(matches) : found;
  const others = stations === "loading" ? [] : [...stations, ...depot.filter(matches)];
  const count = van.phase === "working" ? session.memory.countAt(van) : null;
  const places = distinct([...shown, ...others]).filter(({ id }) => !count || id !== van.place);

  function arriveAt(place: Place) {
    session.arriveAt({ ...place, place: place.id });
    open(null);
  }

  function remark({ id, km }: Place) {
    if (km !== undefined) return formatKm(km);
    const stop = session.memory.lastShown(van, id);
    return stop && hasWork(stop) && describeJob(stop);
  }

  return (
    <Sheet title={strings.whereAreYou} open={open}>
      {count && (
        <p class="notice">
          {strings.countsAsDone(placeName(van.place, van.here.name), `${strings.task[count.task]} ${count.bikes}`)}
        </p>
      )}
      <label class="search">
        {strings.findStation}
        <input type="search" value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      {places.length === 0 && <p class="soft">{found === "loading" ? strings.loading : strings.noStations}</p>}
      {places.map((place) => (
        <button type="button" key={place.id} onClick={() => arriveAt(place)}>
          {placeName(place.id, place.name)} <small class="soft">{remark(place)}</small>
        </button>
      ))}
      {found === "offline" && <p class="notice">{strings.searchOffline}</p>}
    </Sheet>
  );
}
