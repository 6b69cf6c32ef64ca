import type { Day } from "../../service/apiTypes";
import { formatNumber } from "../shared/words";

const measures = [
  { key: "hoursEmpty", name: "Station hours empty", decimals: 1 },
  { key: "hoursFull", name: "Station hours full", decimals: 1 },
  { key: "lostRequests", name: "Lost requests (est.)", decimals: 0 },
  { key: "km", name: "Km driven", decimals: 0 },
  { key: "bikesMoved", name: "Bikes moved", decimals: 0 },
  { key: "fines", name: "Fines", decimals: 0 },
] as const;

/** A city with no service rules has no fines. */
export const measuresOf = (today?: Day) => measures.filter(({ key }) => key !== "fines" || today?.fines != null);

export const formatFigure = (value: number | null | undefined, decimals: number) =>
  value == null ? "–" : formatNumber(value, decimals);

/** Compares the figures as they are shown, so that the arrow never disagrees with them. */
export function againstUsual(today: number, usual: number, decimals: number): string {
  if (formatNumber(today, decimals) === formatNumber(usual, decimals)) return "as usual";
  return `${today > usual ? "▲" : "▼"} usually ${formatNumber(usual, decimals)}`;
}
