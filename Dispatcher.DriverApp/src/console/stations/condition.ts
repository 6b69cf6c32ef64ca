import { type ConsoleContext, timeOrDay } from "../shared/context";

const fills = {
  empty: "Empty",
  low: "Nearly empty",
  balanced: "Balanced",
  high: "Nearly full",
  full: "Full",
  closed: "Out of service",
};
const skips: Record<string, string> = {
  notNeeded: "not needed",
  blocked: "blocked",
  noParking: "no parking",
  stationFaulty: "station faulty",
};

/** A station's state in a few words, the most serious first. */
export function condition(context: ConsoleContext, index: number): { text: string; tone: string } {
  const { state, stocks, clock } = context;
  const closed = state.closed.find(({ station }) => station === index);
  if (closed) {
    const why = closed.reason ? `Skipped (${skips[closed.reason] ?? closed.reason})` : "Closed";
    return { text: closed.until ? `${why} until ${timeOrDay(closed.until, context)}` : why, tone: "soft" };
  }
  const fill = stocks[index]?.fill ?? "closed";
  if (fill === "empty" || fill === "full") return { text: fills[fill], tone: "bad" };
  const urgent = state.urgent.find(({ station }) => station === index);
  if (urgent) return { text: `${fills[urgent.kind]} by ${clock.time(urgent.at)}`, tone: "soon" };
  return { text: fills[fill], tone: "soft" };
}
