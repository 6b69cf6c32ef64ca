import { expect, test } from "vitest";
import { cityClock } from "./cityClock";

test("times are the city's, whatever offset they come in", () => {
  const clock = cityClock("America/New_York", "en-GB");
  expect(clock.time("2025-03-10T04:05:00Z")).toBe("00:05");
  expect(clock.time("2025-03-09T05:05:00+01:00")).toBe("23:05");
  expect(clock.date("2025-03-09T05:05:00+01:00")).toMatch(/^Sat,? 8 Mar$/);
});
