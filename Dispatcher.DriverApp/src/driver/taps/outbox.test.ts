import { signal } from "@preact/signals";
import { afterEach, expect, test, vi } from "vitest";
import type { VanEvent } from "../../service/apiTypes";
import { at, stop, van } from "../../service/examples";
import { applyTap } from "./applyTap";
import { Outbox } from "./outbox";
import { type Tap, timeAfter } from "./tap";

const tap = (id: string, type: VanEvent["type"] = "arrived", place = "A", load = 7): Tap => ({
  event: { id, at: at("08:00"), seq: 1, type, place, load },
});

afterEach(() => vi.useRealTimers());

test("a tap is sent again for as long as it takes, and the next one waits", async () => {
  vi.useFakeTimers();
  const sent: string[] = [];
  const send = async ({ event: { id } }: Tap) => {
    if (sent.push(id) <= 100) throw new Error("No signal.");
    return { id, plans: {}, status: "duplicate" as const };
  };
  void new Outbox(signal([tap("a"), tap("b")]), send, () => {}).drain();
  await vi.runAllTimersAsync();

  expect(sent).toEqual([...Array(101).fill("a"), "b"]);
});

test("a refused tap is reported and does not hold up the rest", async () => {
  const refused: string[] = [];
  const send = vi.fn(
    async ({ event: { id } }: Tap) => ({ id, plans: {}, status: id === "a" ? "rejected" : "applied" }) as const,
  );
  await new Outbox(signal([tap("a"), tap("b")]), send, ({ event }) => refused.push(event.id)).drain();

  expect(refused).toEqual(["a"]);
  expect(send).toHaveBeenCalledTimes(2);
});

test("only a tap that never left can be withdrawn", () => {
  const outbox = new Outbox(signal([tap("a"), tap("b")]), vi.fn(), vi.fn());
  outbox.markSent("a");

  expect([outbox.withdraw("a"), outbox.withdraw("b")]).toEqual([false, true]);
});

test("queued taps move the van along its route", () => {
  const taps = [tap("a"), tap("b", "finished", "A", 4), tap("c", "skipped", "B", 4), tap("d", "departed", "C", 4)];
  const shown = taps.reduce(applyTap, van({}, stop("A", 3), stop("B", 1), stop("C", -2)));

  expect([shown.phase, shown.here.name, shown.load, shown.plan.stops.length]).toEqual(["driving", "C", 4, 1]);
});

test.each([
  ["07:59", "08:00"],
  ["08:02", "08:02"],
  ["20:00", "08:00"],
])("after a tap at %s, one at 08:00 bears %s", (last, expected) => {
  expect(Date.parse(timeAfter(at(last), Date.parse(at("08:00"))))).toBe(Date.parse(at(expected)));
});
