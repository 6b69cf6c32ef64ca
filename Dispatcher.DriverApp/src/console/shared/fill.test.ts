import { expect, test } from "vitest";
import { stockOf, stocksOf } from "./fill";

test.each([
  [0, 10, "empty"],
  [1, 9, "low"],
  [2, 8, "balanced"],
  [8, 2, "balanced"],
  [9, 1, "high"],
  [14, 0, "full"],
  [0, 0, "empty"],
])("%i bikes and %i free stands is %s", (bikes, freeStands, fill) => {
  expect(stockOf(bikes, freeStands).fill).toBe(fill);
});

test("a station out of service is neither empty nor full", () => {
  const state = { bikes: [0, 0, 9], freeStands: [9, 9, 0], outOfService: [1, 2], closed: [], urgent: [] };
  expect(stocksOf(state).map((stock) => stock.fill)).toEqual(["empty", "closed", "closed"]);
});
