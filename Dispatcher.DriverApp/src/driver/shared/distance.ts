import type { Position } from "../../service/apiTypes";

const METERS_PER_DEGREE = 111_195;
/** A van parks this near to its stop, allowing for the phone's error. */
const AT_STOP_METERS = 80;
/** Well beyond that, so that a wandering position does not count as leaving. */
const LEFT_STOP_METERS = 200;

/** Takes the Earth to be flat, which is close enough within a city. */
export function metersBetween(one: Position, other: Position): number {
  const north = other.lat - one.lat;
  const east = (other.lon - one.lon) * Math.cos((one.lat * Math.PI) / 180);
  return Math.hypot(north, east) * METERS_PER_DEGREE;
}

export const isAt = (position: Position, place: Position) => metersBetween(position, place) <= AT_STOP_METERS;

export const hasLeft = (position: Position, place: Position) => metersBetween(position, place) > LEFT_STOP_METERS;
