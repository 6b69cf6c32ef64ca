import { expect, test } from "vitest";
import { at, van } from "../../service/examples";
import { vanPosition } from "./vanPosition";

const positionOf = (place: string) => (place === "A" ? { lat: 4, lon: 8 } : { lat: 0, lon: 0 });

test.each([
  ["08:00", 0, 0],
  ["08:05", 1, 2],
  ["09:00", 4, 8],
])("at %s a van on a leg from 08:00 to 08:20 is at %i, %i", (now, lat, lon) => {
  const driving = van({ phase: "driving", place: "A", departedAt: at("08:00"), arrivedAt: at("08:20"), now: at(now) });
  expect(vanPosition(driving, positionOf)).toEqual({ lat, lon });
});
