import { batch, computed, effect, type Signal, signal } from "@preact/signals";
import type { Ack, VanEvent, VanView } from "../service/apiTypes";
import { Link } from "../service/link";
import { refreshFleet, wallTime } from "./api";
import { remembered } from "./device/memory";
import { News } from "./news";
import { fitted, plannedTally, type Tally } from "./tally";
import { foresee } from "./taps/foresee";
import { Outbox } from "./taps/outbox";
import { newId, type Tap, timeAfter } from "./taps/tap";

/** A gloved finger bounces: without this, one tap could be both Go and Arrived. */
const BOUNCE_MS = 600;
/** A thumb that is already on its way must not confirm a stop that the driver has not seen. */
const READING_MS = 1200;
const TICK_MS = 10_000;

/** One van as its driver's page knows it, and the way to act for it. */
export class Cab {
  readonly link: Link<VanView>;
  readonly outbox: Outbox;
  readonly news: News;
  /** While true, taps are ignored. */
  readonly settling = signal(false);

  private readonly heard: Signal<{ view: VanView; at: number } | null>;
  private readonly lastTap: Signal<{ event: Tap["event"]; before: VanView } | null>;
  private readonly counted: Signal<{ stop: string; tally: Tally } | null>;
  private readonly deviceTime = signal(Date.now());
  private settleTimer?: ReturnType<typeof setTimeout>;

  /** How long ago the service was last heard. */
  readonly ageMs = computed(() => Math.max(this.deviceTime.value - (this.heard.value?.at ?? 0), 0));

  /** The service's last view, with the taps that it does not have yet. With no signal, the clock runs on. */
  readonly van = computed(() => {
    const view = this.heard.value?.view;
    if (!view) return null;
    const runsOn = view.now && this.link.state.value === "lost";
    const now = runsOn ? new Date(Date.parse(view.now ?? "") + this.ageMs.value).toISOString() : view.now;
    return this.outbox.taps.value.reduce(foresee, { ...view, now });
  });

  readonly onDuty = computed(() => (this.van.value?.phase ?? "offDuty") !== "offDuty");

  /** The tap that Undo would take back. */
  readonly undoable = computed(() => {
    const [van, last] = [this.van.value, this.lastTap.value];
    return van?.canUndo && last?.event.id === van.lastEventId ? last : null;
  });

  constructor(readonly vanId: string) {
    this.heard = remembered(`heard.${vanId}`, null);
    this.lastTap = remembered(`lastTap.${vanId}`, null);
    this.counted = remembered(`counted.${vanId}`, null);
    this.news = new News(vanId);
    this.outbox = new Outbox(
      remembered(`taps.${vanId}`, []),
      (tap) => this.send(tap),
      (tap, ack) => this.news.refuse(tap.event.type, ack.reason ?? undefined),
    );
    this.link = new Link({
      watch: ["WatchVan", vanId],
      push: "van",
      admit: refreshFleet,
      onView: (view) => this.hear(view),
    });
    setInterval(() => {
      this.deviceTime.value = Date.now();
    }, TICK_MS);
    effect(() => {
      if (this.outbox.taps.value.length > 0) queueMicrotask(() => void this.outbox.drain());
    });
  }

  tally(van: VanView): Tally {
    const counted = this.counted.value;
    return counted?.stop === stopKey(van) ? fitted(van, counted.tally) : plannedTally(van);
  }

  count(van: VanView, tally: Tally) {
    this.counted.value = { stop: stopKey(van), tally };
  }

  /** Whatever the event leaves out stays as it is. */
  tap(change: Pick<VanEvent, "type"> & Partial<VanEvent>, extras: Omit<Tap, "event"> = {}) {
    const van = this.van.peek();
    if (!van) return;
    const last = this.lastTap.peek()?.event;
    const at = timeAfter(last?.at, wallTime());
    const seq = Math.max(wallTime(), (last?.seq ?? 0) + 1);
    const event = { id: newId("tap"), at, seq, place: van.place, load: van.load, broken: van.broken, ...change };
    batch(() => {
      if (event.type === "arrived") this.counted.value = null;
      this.lastTap.value = { event, before: van };
      this.outbox.add({ event, ...extras });
      this.settle(BOUNCE_MS);
    });
  }

  undo() {
    const last = this.undoable.peek();
    if (!last || this.outbox.withdraw(last.event.id)) return;
    const { place, load, broken } = last.before;
    this.tap({ type: "undone", undoes: last.event.id, place, load, broken }, { restores: last.before });
  }

  /** In the demo: takes the van from its simulated driver, or gives it back. */
  takeOver(byHand: boolean) {
    this.settle(BOUNCE_MS);
    // A call that fails drops the link, which the page shows.
    this.link.invoke("TakeOver", this.vanId, byHand).then(
      () => this.link.refresh(),
      () => {},
    );
  }

  private async send({ event }: Tap): Promise<Ack> {
    if (this.link.state.peek() !== "live") throw new Error("Not connected.");
    this.outbox.markSent(event.id);
    const ack = await this.link.invoke<Ack>("SendVanEvent", this.vanId, event);
    // The ack can overtake the push. The tap stays queued until a view has it, so the page never steps back.
    this.hear(await this.link.invoke<VanView>("WatchVan", this.vanId));
    return ack;
  }

  private hear(view: VanView) {
    const before = this.van.peek();
    batch(() => {
      this.heard.value = { view, at: Date.now() };
      this.outbox.settleUpTo(view.lastEventId);
    });
    const van = this.van.peek() ?? view;
    // The station reports the bikes as they are moved, and the plan may follow it. The driver's count must not.
    if (van.phase === "working" && this.outbox.taps.peek().length === 0) this.count(van, this.tally(van));
    if (van.phase === "driving") this.counted.value = null;

    const last = this.lastTap.peek()?.event;
    const expected = view.plan.causedBy === last?.id && wallTime() - Date.parse(last.at) < TICK_MS;
    if (this.news.compare(expected ? null : before, van)) this.settle(READING_MS);
  }

  private settle(ms: number) {
    this.settling.value = true;
    clearTimeout(this.settleTimer);
    this.settleTimer = setTimeout(() => {
      this.settling.value = false;
    }, ms);
  }
}

/** The same again once Done is undone, so the count comes back with the stop. */
const stopKey = (van: VanView) => `${van.place} ${van.load} ${van.broken}`;
