import type { Desk } from "../desk";

const fills = {
  empty: "Empty",
  low: "Nearly empty",
  balanced: "Balanced",
  high: "Nearly full",
  full: "Full",
  closed: "Out of service",
};
const skips: Record<string, string> = { blocked: "blocked", noParking: "no parking", stationFaulty: "station faulty" };

/** A station's state in a few words, the gravest first. */
export function condition({ state, stocks, clock }: Desk, index: number): { text: string; tone: string } {
  const closed = state.closed.find(({ station }) => station === index);
  if (closed) {
    const why = closed.reason ? `Skipped (${skips[closed.reason] ?? closed.reason})` : "Closed";
    if (!closed.until) return { text: why, tone: "soft" };
    const today = state.now && clock.date(state.now) === clock.date(closed.until);
    return {
      text: `${why} until ${today ? "" : `${clock.date(closed.until)} `}${clock.time(closed.until)}`,
      tone: "soft",
    };
  }
  const fill = stocks[index]?.fill ?? "closed";
  if (fill === "empty" || fill === "full") return { text: fills[fill], tone: "bad" };
  const urgent = state.urgent.find(({ station }) => station === index);
  if (urgent) return { text: `${fills[urgent.kind]} by ${clock.time(urgent.at)}`, tone: "soon" };
  return { text: fills[fill], tone: "soft" };
}
