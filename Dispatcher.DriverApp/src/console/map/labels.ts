import { divIcon, type LatLngTuple, marker } from "leaflet";
import type { Position } from "../../service/apiTypes";

export const latLng = ({ lat, lon }: Position): LatLngTuple => [lat, lon];

/** Leaflet reads a string as HTML, so every name reaches it as an element. */
export function textElement(tag: string, text: string, className = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export function pin(at: Position, label: HTMLElement, zIndexOffset = 0) {
  const icon = divIcon({ html: label, className: "pin", iconSize: [0, 0] });
  return marker(latLng(at), { icon, zIndexOffset, interactive: false, keyboard: false });
}
