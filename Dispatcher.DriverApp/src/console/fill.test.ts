import { expect, test } from "vitest";
import { stockOf } from "./fill";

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
