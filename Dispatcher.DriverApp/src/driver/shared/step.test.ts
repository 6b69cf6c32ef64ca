import { expect, test } from "vitest";
import { at, stop, van } from "../../service/examples";
import { nextStep } from "./step";
import { finishedEvent, plannedCount } from "./stopCount";

const working = { phase: "working", place: "A" } as const;

test.each([
  ["a shift starts", van({ phase: "offDuty" }), "shiftStarted"],
  ["a waiting van leaves", van({}, stop("A", 3)), "departed"],
  ["a driving van arrives", van({ phase: "driving", place: "A" }, stop("A", 3)), "arrived"],
  ["a stop is finished", van(working, stop("A", 3)), "finished"],
  ["a break ends", van({ phase: "onBreak" }, stop("depot", 0)), "breakEnded"],
  ["the way home ends the shift", van({ phase: "working" }, stop("depot", 0)), "shiftEnded"],
  ["a call at the depot does not", van({ phase: "working" }, stop("depot", 0), stop("A", 3)), "finished"],
  ["an idle van waits", van({}), undefined],
  ["an idle van at the depot ends a shift that is nearly over", van({ now: at("14:50") }), "shiftEnded"],
])("%s", (_, view, main) => expect(nextStep(view).main).toBe(main));

test.each([
  ["a drop-off lowers the load", van(working, stop("A", 3)), 4, 0],
  ["a pick-up raises the load", van(working, stop("A", -5)), 12, 0],
  ["the load never falls below zero", van(working, stop("A", 9)), 0, 0],
  ["broken bikes on board take up room", van({ ...working, broken: 2 }, stop("A", -9)), 13, 2],
  ["broken bikes are collected as far as they fit", van(working, { ...stop("A", -6), broken: 4 }), 13, 2],
  ["the depot takes the broken bikes", van({ phase: "working", broken: 3 }, stop("depot", -8)), 15, 0],
  ["another stop's bikes are not moved here", van(working, stop("B", 3)), 7, 0],
])("%s", (_, view, load, broken) => expect(finishedEvent(view, plannedCount(view))).toMatchObject({ load, broken }));

test("waiting goes by the service's time", () => {
  expect(nextStep(van({}, stop("A", 3, "08:10"))).waitUntil).toBe(at("08:10"));
  expect(nextStep(van({ now: at("08:10") }, stop("A", 3, "08:10"))).waitUntil).toBeUndefined();
});

test("with no signal, only a way home that is due is a stop", () => {
  const offline = { offline: true };
  expect(nextStep(van({ place: "A" }, stop("depot", 0, "14:40")), offline)).toMatchObject({ needsSignal: true });
  expect(nextStep(van({}), offline)).toMatchObject({ needsSignal: true });
  expect(nextStep(van({ place: "A" }, stop("depot", 0)), offline).main).toBe("departed");
});

test("a stop with no work is skipped, unless the dispatcher ordered it", () => {
  const driving = { phase: "driving", place: "A" } as const;
  expect(nextStep(van(driving, stop("A", 0))).main).toBe("skipped");
  expect(nextStep(van(driving, { ...stop("A", 0), broken: 2 })).main).toBe("arrived");
  expect(nextStep(van(driving, { ...stop("A", 0), why: { kind: "ordered" } })).main).toBe("arrived");
});

test("a van that has not left has not arrived at a station next door", () => {
  const nextDoor = { ...stop("A", 3), lat: 0.0004 };
  expect(nextStep(van({}, nextDoor), { position: { lat: 0.0001, lon: 0 } }).main).toBe("departed");
});
