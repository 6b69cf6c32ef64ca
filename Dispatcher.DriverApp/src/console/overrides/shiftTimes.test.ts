import { expect, test } from "vitest";
import { shiftTimes } from "./shiftTimes";

test.each([
  ["later today", "15:00", "19:00", "2025-03-03T08:00:00+01:00", "2025-03-03T14:00:00Z", "2025-03-03T18:00:00Z"],
  ["under way", "07:00", "09:00", "2025-03-03T08:00:00+01:00", "2025-03-03T06:00:00Z", "2025-03-03T08:00:00Z"],
  ["tomorrow", "05:00", "07:00", "2025-03-03T08:00:00+01:00", "2025-03-04T04:00:00Z", "2025-03-04T06:00:00Z"],
  ["since last night", "22:00", "06:00", "2025-03-03T01:00:00+01:00", "2025-03-02T21:00:00Z", "2025-03-03T05:00:00Z"],
  ["as clocks change", "22:00", "06:00", "2025-03-29T20:00:00+01:00", "2025-03-29T21:00:00Z", "2025-03-30T04:00:00Z"],
])("a shift %s", (_, start, end, now, from, to) => {
  expect(shiftTimes(start, end, now, "Europe/Rome")).toEqual({ from, to });
});

test("a shift west of Greenwich, in a zone with half hours", () => {
  const { from } = shiftTimes("22:00", "23:00", "2025-01-06T21:00:00-03:30", "America/St_Johns");
  expect(from).toBe("2025-01-07T01:30:00Z");
});
