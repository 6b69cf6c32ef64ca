import { signal } from "@preact/signals";
import type { Ack, Override, VanEvent } from "../../service/apiTypes";

/** What became of the dispatcher's last action. */
export interface Receipt {
  what: string;
  outcome: "sending" | "applied" | "rejected" | "unanswered";
  reason?: string;
  retry?: () => void;
}

type Invoke = (method: string, ...args: unknown[]) => Promise<unknown>;

/** `crypto.randomUUID` is missing on plain HTTP. */
const newId = () => `console-${crypto.getRandomValues(new Uint32Array(4)).join("-")}`;

/** Sends the dispatcher's actions. None is repeated unasked: an order that arrives an hour late does harm. */
export class Orders {
  readonly receipts = signal<Receipt[]>([]);

  constructor(private readonly invoke: Invoke) {}

  send(what: string, override: Override): Promise<void> {
    return this.sendMessage(what, "SendOverride", { id: newId(), ...override });
  }

  sendVanEvent(what: string, van: string, event: VanEvent): Promise<void> {
    return this.sendMessage(what, "SendVanEvent", van, { id: newId(), ...event });
  }

  /** A retry has the same id, so a message whose ack was lost counts once. */
  private async sendMessage(what: string, method: string, ...args: unknown[]): Promise<void> {
    // A double click is one order.
    if (this.receipts.value.some((each) => each.outcome === "sending" && each.what === what)) return;
    this.show({ what, outcome: "sending" });
    try {
      const { status, reason } = (await this.invoke(method, ...args)) as Ack;
      if (status === "applied" || status === "duplicate") this.show({ what, outcome: "applied" });
      else this.show({ what, outcome: "rejected", reason: reason ?? "A newer message came first. Send it again." });
    } catch {
      this.show({ what, outcome: "unanswered", retry: () => void this.sendMessage(what, method, ...args) });
    }
  }

  /** The demo's controls have no ack: the state shows that they worked. */
  async control(what: string, method: "SetDemo" | "TakeOver", ...args: unknown[]): Promise<void> {
    try {
      await this.invoke(method, ...args);
      this.receipts.value = this.receipts.value.filter((each) => each.what !== what);
    } catch {
      this.show({ what, outcome: "unanswered", retry: () => void this.control(what, method, ...args) });
    }
  }

  dismiss(receipt: Receipt) {
    this.receipts.value = this.receipts.value.filter((each) => each !== receipt);
  }

  /** A new action replaces the receipts of earlier ones, except those that still have no answer. */
  private show(receipt: Receipt) {
    const answered = ({ outcome }: Receipt) => outcome === "applied" || outcome === "rejected";
    const replaced = (each: Receipt) => each.what === receipt.what || (receipt.outcome === "sending" && answered(each));
    this.receipts.value = [...this.receipts.value.filter((each) => !replaced(each)), receipt];
  }
}
