import { untilDone } from "../service/retry";
import type { Ack, VanEvent } from "../service/views";

/** `crypto.randomUUID` is missing on plain HTTP, which is how a depot's network often serves the page. */
function newId(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return `tap-${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/**
 * Sends events one by one, each again under the same id until it is acked, so that it counts once.
 * They carry no time: the service's clock is the one that counts.
 * @returns The ack that refused an event and stopped the rest, or null.
 */
export async function sendInOrder(
  events: VanEvent[],
  send: (event: VanEvent & { id: string }) => Promise<Ack>,
): Promise<Ack | null> {
  for (const event of events) {
    const message = { id: newId(), ...event };
    const ack = await untilDone(() => send(message));
    if (ack.status === "rejected" || ack.status === "stale") return ack;
  }
  return null;
}
