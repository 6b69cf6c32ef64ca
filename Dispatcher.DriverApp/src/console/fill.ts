import type { StateView } from "../service/views";

export type Fill = "empty" | "low" | "balanced" | "high" | "full" | "closed";

/** A station's stock, as the map draws it. */
export interface Stock {
  bikes: number;
  freeStands: number;
  fill: Fill;
  /** Of the stands in use or free, from 0 to 1. */
  share: number;
}

export function stockOf(bikes: number, freeStands: number): Stock {
  const share = bikes / Math.max(bikes + freeStands, 1);
  return { bikes, freeStands, share, fill: fillOf(share) };
}

export function stocksOf(state: StateView): Stock[] {
  const closed = new Set(state.outOfService);
  return state.bikes.map((bikes, at) => {
    const stock = stockOf(bikes, state.freeStands[at] ?? 0);
    return closed.has(at) ? { ...stock, fill: "closed" } : stock;
  });
}

export const countOf = (stocks: Stock[], fill: Fill) => stocks.filter((stock) => stock.fill === fill).length;

function fillOf(share: number): Fill {
  if (share === 0) return "empty";
  if (share === 1) return "full";
  if (share < 0.2) return "low";
  return share > 0.8 ? "high" : "balanced";
}
