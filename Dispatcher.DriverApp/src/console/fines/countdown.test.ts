import { expect, test } from "vitest";
import { countdown } from "./countdown";

test("a countdown is rounded up to minutes, and shows hours from 60 on", () => {
  expect([1, 60, 61, 3541, 3601].map(countdown)).toEqual(["1 min", "1 min", "2 min", "1 h", "1 h 1 min"]);
});
