import { formatNumber } from "../shared/words";

export const measures = [
  { key: "hoursEmpty", name: "Station hours empty", decimals: 1 },
  { key: "hoursFull", name: "Station hours full", decimals: 1 },
  { key: "lostRequests", name: "Lost requests (est.)", decimals: 0 },
  { key: "km", name: "Km driven", decimals: 0 },
  { key: "bikesMoved", name: "Bikes moved", decimals: 0 },
] as const;

/** Compares the figures as they are shown, so that the arrow never disagrees with them. */
export function againstUsual(today: number, usual: number, decimals: number): string {
  if (formatNumber(today, decimals) === formatNumber(usual, decimals)) return "as usual";
  return `${today > usual ? "▲" : "▼"} usually ${formatNumber(usual, decimals)}`;
}
