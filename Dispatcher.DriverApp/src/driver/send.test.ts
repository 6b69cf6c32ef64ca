import { afterEach, expect, test, vi } from "vitest";
import type { VanEvent } from "../service/views";
import { sendInOrder } from "./send";

const events: VanEvent[] = [
  { type: "moved", place: "A", load: 4 },
  { type: "finished", place: "A", load: 4 },
];

afterEach(() => vi.useRealTimers());

test("an event is sent again under the same id for as long as it takes, and the next one waits", async () => {
  vi.useFakeTimers();
  const sent: (VanEvent & { id: string })[] = [];
  const outcome = sendInOrder(events, async (event) => {
    if (sent.push(event) <= 100) throw new Error("No signal.");
    return { id: event.id, status: "duplicate" };
  });
  await vi.runAllTimersAsync();

  expect(await outcome).toBeNull();
  expect(sent.map(({ type }) => type)).toEqual([...Array(101).fill("moved"), "finished"]);
  expect(new Set(sent.map(({ id }) => id)).size).toBe(2);
});

test("a refused event stops the rest", async () => {
  const send = vi.fn(async ({ id }: { id: string }) => ({ id, status: "rejected" as const, reason: "Too many." }));

  expect((await sendInOrder(events, send))?.reason).toBe("Too many.");
  expect(send).toHaveBeenCalledTimes(1);
});
