import { expect, test } from "vitest";
import type { ReasonKind, Stop } from "../../service/apiTypes";
import { cityClock } from "../../service/cityClock";
import { at, stop } from "../../service/examples";
import { reasonFor } from "./reason";

test.each<[Stop["why"], string]>([
  [{ kind: "emptySoon", at: at("08:10"), riders: 6 }, "Empty by 08:10, about 6 riders turned away"],
  [{ kind: "full", riders: 1 }, "Full now, about 1 rider turned away"],
  [{ kind: "low" }, "Low on bikes"],
  [{ kind: "newer" as ReasonKind }, "as the service put it"],
])("%o reads %s", (why, text) => {
  const explained = { ...stop("A", 3), why, reason: "as the service put it" };
  expect(reasonFor(explained, cityClock("Europe/Rome", "en-GB"))).toBe(text);
});

test.each<[ReasonKind, number, string | undefined]>([
  ["empty", 0, "Empty now"],
  ["empty", 4, undefined],
  ["full", 10, "Full now"],
  ["full", 6, undefined],
])("%s with %i of 10 bikes reads %s", (kind, now, text) => {
  const explained = { ...stop("A", 3), why: { kind }, stock: { now, expected: now, stands: 10 } };
  expect(reasonFor(explained, cityClock("Europe/Rome", "en-GB"))).toBe(text);
});
