import type { StateView, Station } from "../../service/apiTypes";
import { withoutCaseOrAccents } from "../../service/searchText";
import type { Stock } from "../shared/fill";

export type Urgent = StateView["urgent"][number];

/** Station indexes: the urgent in the service's order, then the rest by how far from half full, and the closed last. */
export function byUrgency(stocks: Stock[], urgent: Urgent[]): number[] {
  const ranks = stocks.map(({ fill, share }) => urgent.length + (fill === "closed" ? 2 : 1 - Math.abs(share - 0.5)));
  urgent.forEach(({ station }, rank) => {
    ranks[station] = Math.min(rank, ranks[station] ?? rank);
  });
  return stocks.map((_, index) => index).sort((one, other) => (ranks[one] ?? 0) - (ranks[other] ?? 0));
}

/** Finds stations by every word typed, in the name or the id, whatever the case and accents. */
export function searchIn(stations: Pick<Station, "id" | "name">[]) {
  const texts = stations.map(({ id, name }) => withoutCaseOrAccents(`${name} ${id}`));
  return (query: string) => {
    const words = withoutCaseOrAccents(query).split(/\s+/);
    return (index: number) => words.every((word) => texts[index]?.includes(word));
  };
}
