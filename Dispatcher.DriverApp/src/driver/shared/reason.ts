import type { Stop } from "../../service/apiTypes";
import type { CityClock } from "../../service/cityClock";
import { strings } from "../words/strings";

/** Why a stop is made, in the driver's language; in English if the service is newer than this page. */
export function reasonFor({ why, reason }: Stop, clock: CityClock): string | undefined {
  if (!why || why.kind === "none" || !(why.kind in strings.why)) return reason ?? undefined;
  const text = strings.why[why.kind](why.at ? clock.time(why.at) : "");
  return why.riders ? strings.turnedAway(text, why.riders) : text;
}
