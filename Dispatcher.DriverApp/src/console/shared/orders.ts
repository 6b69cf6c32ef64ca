import { signal } from "@preact/signals";
import type { Ack, Override } from "../../service/apiTypes";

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

  /** A retry has the same id, so an override whose ack was lost counts once. */
  async send(what: string, override: Override, id = newId()): Promise<void> {
    // A double click is one order.
    if (this.receipts.value.some((each) => each.outcome === "sending" && each.what === what)) return;
    this.show({ what, outcome: "sending" });
    try {
      const { status, reason } = (await this.invoke("SendOverride", { id, ...override })) as Ack;
      if (status === "applied" || status === "duplicate") this.show({ what, outcome: "applied" });
      else this.show({ what, outcome: "rejected", reason: reason ?? "A newer message came first. Send it again." });
    } catch {
      this.show({ what, outcome: "unanswered", retry: () => void this.send(what, override, id) });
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
