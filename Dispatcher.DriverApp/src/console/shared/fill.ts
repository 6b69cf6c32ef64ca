import type { StateView } from "../../service/apiTypes";

export type Fill = "empty" | "low" | "balanced" | "high" | "full" | "closed";

/** A station's stock, as the map draws it. */
export interface Stock {
  bikes: number;
  freeStands: number;
  fill: Fill;
  /** Of the stands in use or free, from 0 to 1. */
  share: number;
  /** Forecast to run empty or full, and not yet so. */
  soon?: boolean;
}

export function stockOf(bikes: number, freeStands: number): Stock {
  const share = bikes / Math.max(bikes + freeStands, 1);
  return { bikes, freeStands, share, fill: fillOf(share) };
}

export function stocksOf(
  state: Pick<StateView, "bikes" | "freeStands" | "outOfService" | "closed" | "urgent">,
): Stock[] {
  const closed = new Set(state.outOfService);
  // A station that a driver skipped still serves riders.
  for (const { station, reason } of state.closed) if (!reason) closed.add(station);
  const urgent = new Set(state.urgent.map(({ station }) => station));
  return state.bikes.map((bikes, index) => {
    const stock = stockOf(bikes, state.freeStands[index] ?? 0);
    if (closed.has(index)) return { ...stock, fill: "closed" };
    return { ...stock, soon: urgent.has(index) && stock.fill !== "empty" && stock.fill !== "full" };
  });
}

export const countOf = (stocks: Stock[], fill: Fill) => stocks.filter((stock) => stock.fill === fill).length;

function fillOf(share: number): Fill {
  if (share === 0) return "empty";
  if (share === 1) return "full";
  if (share < 0.2) return "low";
  return share > 0.8 ? "high" : "balanced";
}
