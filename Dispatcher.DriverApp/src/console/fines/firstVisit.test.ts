import { expect, test } from "vitest";
import { firstVisit } from "./firstVisit";

const at = (time: string) => `2025-05-14T${time}:00+02:00`;
const stop = (place: string, time: string, bikes: number) => ({ place, arriveAt: at(time), bikes, broken: 0 });
const vans = [
  { id: "one", plan: { stops: [stop("C", "07:10", 3), stop("A", "07:20", -2), stop("A", "08:30", 4)] } },
  { id: "two", plan: { stops: [stop("B", "08:12", 5)] } },
];
const pair = { stations: ["A", "B"], fineStartsAt: at("08:00") };

test("the earliest stop of any van that would end the outage is measured from the start of the fine", () => {
  expect(firstVisit({ ...pair, kind: "empty" }, vans)).toEqual({ van: "two", arriveAt: at("08:12"), secondsLate: 720 });
  expect(firstVisit({ ...pair, kind: "full" }, vans)).toMatchObject({ van: "one", secondsLate: -2400 });
});

test("a van is neither late nor in time for a fine that runs", () => {
  expect(firstVisit({ ...pair, kind: "empty", fineStartsAt: null }, vans)?.secondsLate).toBeNull();
});

test("a drop-off is no visit for a full cluster", () => {
  expect(firstVisit({ ...pair, stations: ["B"], kind: "full" }, vans)).toBeNull();
});
