import type { Stop } from "../../service/apiTypes";
import type { CityClock } from "../../service/cityClock";
import { strings } from "../words/strings";

/** Why a stop is made, in the driver's language; in English if the service is newer than this page. */
export function reasonFor({ why, reason, stock }: Stop, clock: CityClock): string | undefined {
  if (!why || why.kind === "none" || !(why.kind in strings.why)) return reason ?? undefined;
  // A stop under way keeps its reason, though riders may have changed the stock since.
  if (stock && why.kind === "empty" && stock.now > 0) return undefined;
  if (stock && why.kind === "full" && stock.now < stock.stands) return undefined;
  const text = strings.why[why.kind](why.at ? clock.time(why.at) : "");
  return why.riders ? strings.turnedAway(text, why.riders) : text;
}
