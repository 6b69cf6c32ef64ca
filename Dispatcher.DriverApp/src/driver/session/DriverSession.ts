import { batch, computed, effect, type Signal, signal } from "@preact/signals";
import type { Ack, VanEvent, VanView } from "../../service/apiTypes";
import { ServiceConnection } from "../../service/ServiceConnection";
import { storedSignal } from "../device/storedSignal";
import { fitToVan, plannedCount, type StopCount } from "../shared/stopCount";
import { applyTap } from "../taps/applyTap";
import { Outbox } from "../taps/outbox";
import { newId, type Tap, timeAfter } from "../taps/tap";
import { fleet, refreshFleet, wallTime } from "./api";
import { Notices } from "./Notices";

/** A gloved finger may touch twice. Without this pause, one tap could be both Go and Arrived. */
const DOUBLE_TAP_MS = 600;
/** The pause after the route changes, so that the driver does not confirm a stop that they have not seen. */
const READING_MS = 1200;
const TICK_MS = 10_000;

/** One van's state on the driver page, and the driver's actions. The stored keys and fields must not change. */
export class DriverSession {
  readonly connection: ServiceConnection<VanView>;
  readonly outbox: Outbox;
  readonly notices: Notices;
  readonly tapsPaused = signal(false);

  private readonly lastView: Signal<{ view: VanView; at: number } | null>;
  private readonly lastTap: Signal<{ event: Tap["event"]; before: VanView } | null>;
  private readonly savedCount: Signal<{ stop: string; tally: StopCount } | null>;
  private readonly deviceTime = signal(Date.now());
  private pauseTimer?: ReturnType<typeof setTimeout>;

  /** How long ago the service was last heard. */
  readonly ageMs = computed(() => Math.max(this.deviceTime.value - (this.lastView.value?.at ?? 0), 0));

  /** The service's last view, with the taps that it does not have yet. With no signal, the clock keeps running. */
  readonly van = computed(() => {
    const view = this.lastView.value?.view;
    if (!view) return null;
    let now = view.now;
    if (now && this.connection.state.value === "lost") now = new Date(Date.parse(now) + this.ageMs.value).toISOString();
    return this.outbox.taps.value.reduce(applyTap, { ...view, now });
  });

  readonly onDuty = computed(() => (this.van.value?.phase ?? "offDuty") !== "offDuty");

  /** The tap that Undo would take back. */
  readonly undoable = computed(() => {
    const van = this.van.value;
    const last = this.lastTap.value;
    return van?.canUndo && last?.event.id === van.lastEventId ? last : null;
  });

  constructor(readonly vanId: string) {
    this.lastView = storedSignal(`heard.${vanId}`, null);
    this.lastTap = storedSignal(`lastTap.${vanId}`, null);
    this.savedCount = storedSignal(`counted.${vanId}`, null);
    this.notices = new Notices(vanId);
    this.outbox = new Outbox(
      storedSignal(`taps.${vanId}`, []),
      (tap) => this.send(tap),
      (tap, ack) => this.notices.addRefusal(tap.event.type, ack.reason ?? undefined),
    );
    this.connection = new ServiceConnection({
      watch: ["WatchVan", vanId],
      push: "van",
      beforeConnect: refreshFleet,
      onView: (view) => this.receiveView(view),
    });
    setInterval(() => {
      this.deviceTime.value = Date.now();
    }, TICK_MS);
    effect(() => {
      if (this.outbox.taps.value.length > 0) queueMicrotask(() => void this.outbox.drain());
    });
  }

  countAtStop(van: VanView): StopCount {
    const saved = this.savedCount.value;
    return saved?.stop === stopKey(van) ? fitToVan(van, saved.tally) : plannedCount(van);
  }

  setCountAtStop(van: VanView, count: StopCount) {
    this.savedCount.value = { stop: stopKey(van), tally: count };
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
      if (event.type === "arrived") this.savedCount.value = null;
      this.lastTap.value = { event, before: van };
      this.outbox.add({ event, ...extras });
      this.pauseTaps(DOUBLE_TAP_MS);
    });
  }

  undo() {
    const last = this.undoable.peek();
    if (!last || this.outbox.withdraw(last.event.id)) return;
    const { place, load, broken } = last.before;
    this.tap({ type: "undone", undoes: last.event.id, place, load, broken }, { restores: last.before });
  }

  /** In the demo: takes the van from its simulated driver, or gives it back. */
  takeOver({ byHand }: { byHand: boolean }) {
    this.pauseTaps(DOUBLE_TAP_MS);
    // A call that fails drops the connection, which the page shows.
    this.connection.invoke("TakeOver", this.vanId, byHand).then(
      () => this.connection.refresh(),
      () => {},
    );
  }

  private async send({ event }: Tap): Promise<Ack> {
    if (this.connection.state.peek() !== "live") throw new Error("Not connected.");
    this.outbox.markSent(event.id);
    const ack = await this.connection.invoke<Ack>("SendVanEvent", this.vanId, event);
    // The ack can come before the push. The tap stays queued until a view has it, so the page never goes back.
    this.receiveView(await this.connection.invoke<VanView>("WatchVan", this.vanId));
    return ack;
  }

  private receiveView(view: VanView) {
    // The city was edited. If this fails, the next view tries again.
    if (view.cityVersion !== fleet.peek()?.cityVersion) refreshFleet().catch(() => {});

    const before = this.van.peek();
    batch(() => {
      this.lastView.value = { view, at: Date.now() };
      this.outbox.removeUpTo(view.lastEventId);
    });
    const van = this.van.peek() ?? view;
    // The station reports bikes as they are moved, so the plan may change. Saving the count keeps it as it is.
    if (van.phase === "working" && this.outbox.taps.peek().length === 0)
      this.setCountAtStop(van, this.countAtStop(van));
    if (van.phase === "driving") this.savedCount.value = null;

    const last = this.lastTap.peek()?.event;
    const causedByOwnTap = view.plan.causedBy === last?.id && wallTime() - Date.parse(last.at) < TICK_MS;
    const routeChanged = this.notices.announceChanges(causedByOwnTap ? null : before, van);
    if (routeChanged) this.pauseTaps(READING_MS);
  }

  private pauseTaps(ms: number) {
    this.tapsPaused.value = true;
    clearTimeout(this.pauseTimer);
    this.pauseTimer = setTimeout(() => {
      this.tapsPaused.value = false;
    }, ms);
  }
}

/** The key is the same again after Done is undone, so the count comes back with the stop. */
const stopKey = (van: VanView) => `${van.place} ${van.load} ${van.broken}`;
