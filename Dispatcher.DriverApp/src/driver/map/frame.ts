import type { Position } from "../../service/apiTypes";

const TILE = 256;
const CLOSEST_ZOOM = 16;
/** The share of each side that the places may span; the rest is room for their markers. */
const SPAN = 0.72;
const EQUATOR_METRES = 40_075_017;

/** Web Mercator, with the world as a square of side 1. */
const project = ({ lat, lon }: Position) => ({
  x: lon / 360 + 0.5,
  y: 0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI),
});

/** A window of so many pixels that holds all the places. */
export function frameAround(places: Position[], width: number, height: number) {
  const xs = places.map((place) => project(place).x);
  const ys = places.map((place) => project(place).y);
  const west = Math.min(...xs);
  const east = Math.max(...xs);
  const north = Math.min(...ys);
  const south = Math.max(...ys);
  const world = Math.min((width * SPAN) / (east - west), (height * SPAN) / (south - north), TILE * 2 ** CLOSEST_ZOOM);
  const left = ((west + east) * world - width) / 2;
  const top = ((north + south) * world - height) / 2;

  return {
    pixel(place: Position) {
      const { x, y } = project(place);
      return { x: x * world - left, y: y * world - top };
    },

    tiles(template: string) {
      const zoom = Math.max(Math.round(Math.log2(world / TILE)), 0);
      const size = world / 2 ** zoom;
      const tiles = [];
      for (let column = Math.floor(left / size); column * size < left + width; column++) {
        for (let row = Math.floor(top / size); row * size < top + height; row++) {
          const parts: Record<string, unknown> = { z: zoom, x: column, y: row, s: "a", r: "" };
          const href = template.replace(/\{([zxysr])\}/g, (_, name) => `${parts[name]}`);
          tiles.push({ href, x: column * size - left, y: row * size - top, width: size, height: size });
        }
      }
      return tiles;
    },

    /** A round distance of at most a quarter of the width. */
    scale() {
      const perPixel = (EQUATOR_METRES * Math.cos(((places[0]?.lat ?? 0) * Math.PI) / 180)) / world;
      const most = (perPixel * width) / 4;
      const unit = 10 ** Math.floor(Math.log10(most));
      const metres = unit * ([5, 2].find((factor) => factor * unit <= most) ?? 1);
      return { pixels: metres / perPixel, label: metres < 1000 ? `${metres} m` : `${metres / 1000} km` };
    },
  };
}
