import { type Map as LeafletMap, polyline } from "leaflet";
import type { City, Position, StateView } from "../../service/apiTypes";
import { isWayHome } from "../../service/depot";
import { vanColour } from "../vans/vanColour";
import { latLng, pin, textElement } from "./labels";
import { vanPosition } from "./vanPosition";

/** More would tangle the map, and are the stops most likely to change. */
const STOPS_SHOWN = 5;
const TALLEST_STACK = 3;
const ABOVE_DEPOT = 1000;

/** The vans on duty, each with its route. */
export class VanLayer {
  private readonly places: Map<string, Position>;
  private readonly vans;

  constructor(
    map: LeafletMap,
    private readonly city: City,
  ) {
    this.places = new Map(city.stations.map((station) => [station.id, station]));
    this.vans = city.vans.map(({ id }, index) => {
      const label = textElement("span", id, "van-label");
      const route = { className: "route", interactive: false };
      const leg = polyline([], { ...route, weight: 4 }).addTo(map);
      const later = polyline([], { ...route, weight: 3, dashArray: "1 7" }).addTo(map);
      for (const element of [label, leg.getElement(), later.getElement()]) {
        (element as HTMLElement | SVGElement).style.setProperty("--van", vanColour(index));
      }
      return { label, leg, later, marker: pin(city.depot, label, ABOVE_DEPOT).addTo(map) };
    });
  }

  show(state: StateView) {
    // Past a few, the top label of a stack counts the rest.
    const topVanAt = new Map<string, number>();
    const vanCountAt = new Map<string, number>();
    state.vans.forEach((van, index) => {
      const drawn = this.vans[index];
      if (!drawn) return;
      const onDuty = van.phase !== "offDuty";
      const position = vanPosition({ ...van, now: state.now }, (place) => this.places.get(place) ?? this.city.depot);
      const here = latLng(position);
      // Every plan ends with the way home, which is worth a line only once the van is on it.
      const ahead = van.plan.stops.filter(
        (stop, order) => !isWayHome(stop) || (order === 0 && van.phase === "driving"),
      );
      const stops = onDuty ? ahead.slice(0, STOPS_SHOWN).map(latLng) : [];
      drawn.marker.setLatLng(here);
      drawn.leg.setLatLngs(stops[0] ? [here, stops[0]] : []);
      drawn.later.setLatLngs(stops);
      drawn.label.textContent = `${van.id} · ${van.load}/${van.capacity}`;
      drawn.label.style.display = onDuty ? "" : "none";

      // Vans at one place, as at the depot when a shift starts, stack instead of hiding each other.
      const placeKey = here.join();
      const below = vanCountAt.get(placeKey) ?? 0;
      drawn.label.style.setProperty("--stacked", String(below));
      const top = this.vans[topVanAt.get(placeKey) ?? -1];
      if (onDuty && below === TALLEST_STACK) topVanAt.set(placeKey, index);
      if (onDuty && top) {
        top.label.textContent = `${below - TALLEST_STACK + 1} more vans`;
        drawn.label.style.display = "none";
      }
      if (onDuty) vanCountAt.set(placeKey, below + 1);
    });
  }
}
