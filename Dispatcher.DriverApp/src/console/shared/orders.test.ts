import { expect, test, vi } from "vitest";
import { Orders } from "./orders";

test("an unanswered override is sent again under the same id, and only when asked", async () => {
  const invoke = vi.fn().mockRejectedValueOnce(new Error("lost")).mockResolvedValue({ status: "duplicate" });
  const orders = new Orders(invoke);

  await orders.send("End the shift", { type: "endShift", van: "van-1" });
  expect(invoke).toHaveBeenCalledTimes(1);
  orders.receipts.value[0]?.retry?.();

  await vi.waitFor(() => expect(orders.receipts.value).toEqual([{ what: "End the shift", outcome: "applied" }]));
  expect(invoke.mock.calls[1]).toEqual(invoke.mock.calls[0]);
});

test("a double click sends one override", async () => {
  const invoke = vi.fn().mockResolvedValue({ status: "applied" });
  const orders = new Orders(invoke);
  const click = () => orders.send("End the shift", { type: "endShift", van: "van-1" });

  await Promise.all([click(), click()]);

  expect(invoke).toHaveBeenCalledTimes(1);
});
