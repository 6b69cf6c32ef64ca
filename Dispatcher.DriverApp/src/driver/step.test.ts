import { expect, test } from "vitest";
import { at, stop, van } from "../service/examples";
import { type Action, nextStep } from "./step";

const summary = (action?: Action) =>
  action?.events.map(({ type, place, load }) => `${type} ${place} ${load}`).join(", ");
const working = { phase: "working", place: "A" } as const;

test.each([
  ["a shift starts half full, rounded down", van({ phase: "offDuty", load: 0 }), "shiftStarted depot 7", undefined],
  ["Arrived is offered beside Go", van({}, stop("A", 3)), "departed A 7", "arrived A 7"],
  ["a driving van arrives", van({ phase: "driving", place: "A" }, stop("A", 3)), "arrived A 7", undefined],
  ["a drop-off lowers the load", van(working, stop("A", 3)), "moved A 4, finished A 4", undefined],
  ["a pick-up raises the load", van(working, stop("A", -5)), "moved A 12, finished A 12", undefined],
  ["the load never passes the capacity", van(working, stop("A", -9)), "moved A 15, finished A 15", undefined],
  ["the load never falls below zero", van(working, stop("A", 9)), "moved A 0, finished A 0", undefined],
  ["nothing to move sends no move", van(working, stop("A", 0)), "finished A 7", undefined],
  ["another stop's bikes are not moved here", van(working, stop("B", 3)), "finished A 7", undefined],
  [
    "the way home ends the shift",
    van({ phase: "working" }, stop("depot", 0)),
    "shiftEnded depot 7",
    "finished depot 7",
  ],
  [
    "a call at the depot does not",
    van({ phase: "working" }, stop("depot", 0), stop("A", 3)),
    "finished depot 7",
    undefined,
  ],
  ["an idle van waits", van({}), undefined, "shiftEnded depot 7"],
  [
    "an idle van at the depot ends a shift that is nearly over",
    van({ now: at("14:50") }),
    "shiftEnded depot 7",
    undefined,
  ],
])("%s", (_, view, main, other) => {
  const step = nextStep(view);
  expect([summary(step.main), summary(step.other)]).toEqual([main, other]);
});

test("waiting goes by the service's time", () => {
  expect(nextStep(van({}, stop("A", 3, "08:10"))).waitUntil).toBe(at("08:10"));
  expect(nextStep(van({ now: at("08:10") }, stop("A", 3, "08:10"))).waitUntil).toBeUndefined();
});
