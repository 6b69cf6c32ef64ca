import { expect, test } from "vitest";
import { at } from "../../service/examples";
import { stockOf } from "../shared/fill";
import { byUrgency, searchIn } from "./urgency";

test("urgent stations lead, the lopsided follow, and the closed come last", () => {
  const stocks = [{ ...stockOf(0, 10), fill: "closed" as const }, stockOf(5, 5), stockOf(9, 1), stockOf(4, 6)];
  expect(byUrgency(stocks, [{ station: 3, kind: "empty", at: at("08:00"), riders: 2 }])).toEqual([3, 2, 1, 0]);
});

test.each([
  ["", [0, 1]],
  ["UNIVERSITA", [0]],
  [" nord  univ ", [0]],
  ["42", [1]],
  ["(", []],
])("searching for '%s'", (query, found) => {
  const search = searchIn([
    { id: "7", name: "Università Nord" },
    { id: "42", name: "Porta Nord" },
  ]);
  expect([0, 1].filter(search(query))).toEqual(found);
});
