import type { Signal } from "@preact/signals";
import type { Ack } from "../../service/apiTypes";
import { retryUntilDone } from "../../service/retry";
import type { Tap } from "./tap";

/** Sends taps one by one, each again and again until it is acked. A refused tap is reported, and the rest go on. */
export class Outbox {
  private draining = false;

  constructor(
    readonly taps: Signal<Tap[]>,
    private readonly send: (tap: Tap) => Promise<Ack>,
    private readonly onRefusal: (tap: Tap, ack: Ack) => void,
  ) {}

  add(tap: Tap) {
    this.taps.value = [...this.taps.peek(), tap];
  }

  remove(id: string) {
    this.taps.value = this.taps.peek().filter(({ event }) => event.id !== id);
  }

  /** Takes back a tap that never left the phone. */
  withdraw(id: string): boolean {
    const unsent = this.taps.peek().some(({ event, sent }) => event.id === id && !sent);
    if (unsent) this.remove(id);
    return unsent;
  }

  markSent(id: string) {
    this.taps.value = this.taps.peek().map((tap) => (tap.event.id === id ? { ...tap, sent: true } : tap));
  }

  /** Removes this tap and all before it. A view that names it as its last event already includes them. */
  removeUpTo(id: string | null) {
    const index = this.taps.peek().findIndex(({ event }) => event.id === id);
    if (index >= 0) this.taps.value = this.taps.peek().slice(index + 1);
  }

  async drain() {
    if (this.draining) return;
    this.draining = true;
    while (this.taps.peek().length > 0) await retryUntilDone(() => this.sendFirst());
    this.draining = false;
  }

  private async sendFirst() {
    const tap = this.taps.peek()[0];
    if (!tap) return;
    const ack = await this.send(tap);
    if (ack.status === "rejected" || ack.status === "stale") this.onRefusal(tap, ack);
    this.remove(tap.event.id);
  }
}
