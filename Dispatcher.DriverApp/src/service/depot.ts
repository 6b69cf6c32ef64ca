import type { Stop } from "./apiTypes";

/** The depot's id, wherever a place is named. */
export const DEPOT = "depot";

export const isWayHome = (stop: Stop) => stop.place === DEPOT && stop.bikes === 0;
