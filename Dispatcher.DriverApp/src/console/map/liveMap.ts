import { control, type LeafletMouseEvent, map as leafletMap, type Marker, tileLayer, tooltip } from "leaflet";
import { h, render } from "preact";
import { MapCredit } from "../../design/MapCredit";
import type { City, StateView, Station } from "../../service/apiTypes";
import type { Stock } from "../shared/fill";
import { latLng, pin, textElement } from "./labels";
import { StationLayer } from "./StationLayer";
import { VanLayer } from "./VanLayer";

/** Half a touch target. */
const REACH_PX = 24;
const ABOVE_VANS = 2000;

export type LiveMap = ReturnType<typeof createLiveMap>;

/** Everything Leaflet draws for one city. */
export function createLiveMap(container: HTMLElement, city: City, onPick: (station: string) => void) {
  const map = leafletMap(container, { zoomSnap: 0.25, maxZoom: 19, attributionControl: false });
  const places = [city.depot, ...city.stations].map(latLng);
  const showAll = () => void map.fitBounds(places, { padding: [28, 28], maxZoom: 16 });
  showAll();
  // The map also changes size when its neighbours do, which Leaflet does not notice.
  const resizes = new ResizeObserver(() => map.invalidateSize());
  resizes.observe(container);
  if (city.tiles) {
    const credit = document.createElement("div");
    render(h(MapCredit, { text: city.tiles.attribution }), credit);
    control.attribution({ prefix: false, position: "topright" }).addTo(map);
    tileLayer(city.tiles.url, { attribution: credit.innerHTML, maxZoom: 19 }).addTo(map);
  }
  control.scale({ imperial: false, position: "topright" }).addTo(map);
  pin(city.depot, textElement("span", "Depot", "van-label depot")).addTo(map);
  const stations = new StationLayer(map, city.stations).addTo(map);
  const vans = new VanLayer(map, city);

  const tip = tooltip({ direction: "top", offset: [0, -8], opacity: 1 });
  let marked: Marker | undefined;
  let stocks: Stock[] = [];
  let pointedAt: number | null = null;

  function updateTooltip() {
    if (pointedAt === null) return tip.remove();
    const station = city.stations[pointedAt];
    const stock = stocks[pointedAt];
    if (!station || !stock) return tip.remove();
    const content = document.createElement("div");
    content.append(
      textElement("strong", station.name),
      textElement("div", `Bikes: ${stock.bikes} · Free stands: ${stock.freeStands}`),
      stock.fill === "closed" ? textElement("div", "Closed") : "",
    );
    return tip.setLatLng(latLng(station)).setContent(content).addTo(map);
  }

  function onMouse({ type, containerPoint }: LeafletMouseEvent) {
    pointedAt = type === "mouseout" ? null : stations.nearest(containerPoint, REACH_PX);
    container.style.cursor = pointedAt === null ? "" : "pointer";
    updateTooltip();
    const picked = type === "click" && pointedAt !== null && city.stations[pointedAt];
    if (picked) onPick(picked.id);
  }
  map.on({ mousemove: onMouse, click: onMouse, mouseout: onMouse });

  return {
    show(state: StateView, latest: Stock[]) {
      stocks = latest;
      stations.show(stocks);
      vans.show(state);
      updateTooltip();
    },
    /** Names the station whose panel is open, and brings it into view. */
    mark(station: Station | undefined) {
      marked?.remove();
      if (!station) return;
      const ring = textElement("span", "", "chosen");
      ring.append(textElement("strong", station.name));
      marked = pin(station, ring, ABOVE_VANS).addTo(map);
      map.panInside(latLng(station), { padding: [80, 60] });
    },
    showAll,
    remove() {
      resizes.disconnect();
      map.remove();
    },
  };
}
