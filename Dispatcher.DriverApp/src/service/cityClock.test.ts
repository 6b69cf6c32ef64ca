import { expect, test } from "vitest";
import { cityClock, secondsAfter } from "./cityClock";

const clock = cityClock("America/New_York", "en-GB");

test("a time in UTC is shown in the city's zone", () => {
  expect(clock.time("2025-03-10T04:05:00Z")).toBe("00:05");
  expect(clock.time("2025-03-09T04:05:00+00:00")).toBe("23:05");
  expect(clock.date("2025-03-09T04:05:00Z")).toMatch(/^Sat,? 8 Mar$/);
});

test("the service's offset wins over the device's rules for the zone", () => {
  const allYearSummerTime = "2025-01-10T23:50:00-04:00";
  expect(clock.time(allYearSummerTime)).toBe("23:50");
  expect(clock.time(secondsAfter(allYearSummerTime, 900))).toBe("00:05");
  expect(clock.date(secondsAfter(allYearSummerTime, 900))).toMatch(/^Sat,? 11 Jan$/);
});
