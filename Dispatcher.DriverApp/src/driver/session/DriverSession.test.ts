import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { stop, van } from "../../service/examples";
import { DriverSession } from "./DriverSession";

vi.mock("../../service/ServiceConnection", () => ({
  ServiceConnection: class {
    state = { value: "connecting", peek: () => "connecting" };
  },
}));

beforeEach(() => {
  vi.useFakeTimers();
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("what version 0.1.0 stored on a phone still opens", () => {
  const today = van({ phase: "driving", place: "A", load: 5, broken: 0, capacity: 10 }, stop("A", 4));
  const newFields = ["work", "owedBreak", "break", "km", "stock"];
  const view = JSON.parse(JSON.stringify(today, (key, value) => (newFields.includes(key) ? undefined : value)));
  const event = { id: "tap-1", at: "2026-05-04T07:10:00Z", seq: 1, type: "arrived", place: "A", load: 5, broken: 0 };
  const count = { task: "dropOff", bikes: 3, broken: 1, planned: 4 };
  const stored: Record<string, unknown> = {
    "bikedispatch.driver.heard.van-1": { view, at: Date.now() - 1000 },
    "bikedispatch.driver.taps.van-1": [{ event, sent: true }],
    "bikedispatch.driver.lastTap.van-1": { event, before: view },
    "bikedispatch.driver.counted.van-1": { stop: "A 5 0", tally: count },
    "bikedispatch.driver.refusals.van-1": [{ type: "departed", reason: "No such station." }],
    "bikedispatch.driver.readNote.van-1": "note-1",
  };
  vi.stubGlobal("localStorage", { getItem: (key: string) => JSON.stringify(stored[key] ?? null) });

  const session = new DriverSession("van-1");

  expect(session.van.value).toMatchObject({ phase: "working", place: "A", lastEventId: "tap-1" });
  expect(session.ageMs.value).toBe(1000);
  expect(session.undoable.value?.before).toEqual(view);
  expect(session.memory.countAt(view)).toEqual(count);
  expect(session.notices.refusals.value).toEqual([{ type: "departed", reason: "No such station." }]);
  expect(session.notices.readNote.value).toBe("note-1");

  session.tap({ type: "finished", load: 2 });

  expect(session.van.value?.work).toMatchObject({ stops: 1, droppedOff: 3 });
});
