import { signal } from "@preact/signals";
import { Link } from "../service/link";
import { pause } from "../service/retry";
import type { Ack, VanView } from "../service/views";
import { sendInOrder } from "./send";
import type { Action } from "./step";

/** A gloved finger bounces: without this, one tap could be both Go and Arrived. */
const BOUNCE_MS = 600;

/** One van as its driver's page knows it, and the way to act for it. */
export class Cab {
  readonly van = signal<VanView | null>(null);
  readonly sending = signal(false);
  readonly refusal = signal<Ack | null>(null);
  readonly link: Link<VanView>;

  constructor(readonly vanId: string) {
    this.link = new Link({
      watch: ["WatchVan", vanId],
      push: "van",
      onView: (view) => {
        this.van.value = view;
      },
    });
  }

  async act(action: Action) {
    if (this.sending.value) return;
    this.sending.value = true;
    this.refusal.value = null;
    const bounce = pause(BOUNCE_MS);
    this.refusal.value = await sendInOrder(action.events, (event) =>
      this.link.invoke<Ack>("SendVanEvent", this.vanId, event),
    );
    // The ack can overtake the push, and the button must not come back with the step just taken.
    await Promise.all([this.link.refresh(), bounce]);
    this.sending.value = false;
  }
}
