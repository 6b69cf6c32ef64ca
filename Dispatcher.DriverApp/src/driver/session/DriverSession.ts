import { batch, computed, effect, type Signal, signal } from "@preact/signals";
import type { Ack, Stop, Time, VanEvent, VanView } from "../../service/apiTypes";
import { secondsAfter } from "../../service/cityClock";
import { DEPOT } from "../../service/depot";
import { ServiceConnection } from "../../service/ServiceConnection";
import { precisePosition } from "../device/position";
import { storedSignal } from "../device/storedSignal";
import { nextStep } from "../shared/step";
import { finishedEvent, withPlanned } from "../shared/stopCount";
import { applyTap } from "../taps/applyTap";
import { Outbox } from "../taps/outbox";
import { newId, type Tap, timeAfter } from "../taps/tap";
import { withNewFields } from "../taps/withNewFields";
import { fleet, refreshFleet, wallTime } from "./api";
import { type LostCount, Notices } from "./Notices";
import { routeChange } from "./routeChange";
import { type Remembered, StopMemory } from "./StopMemory";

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
  readonly memory: StopMemory;
  readonly tapsPaused = signal(false);
  /** The driver's own count before a shift, if it differs from what was asked. */
  readonly startingLoad = signal<number | null>(null);

  private readonly lastView: Signal<{ view: VanView; at: number } | null>;
  private readonly lastTap: Signal<{ event: Tap["event"]; before: VanView; remembered?: Remembered } | null>;
  private readonly deviceTime = signal(Date.now());
  private pauseTimer?: ReturnType<typeof setTimeout>;

  /** How long ago the service was last heard. */
  readonly ageMs = computed(() => Math.max(this.deviceTime.value - (this.lastView.value?.at ?? 0), 0));

  /** The service's last view, with the taps that it does not have yet. With no signal, the clock keeps running. */
  readonly van = computed(() => {
    const view = this.lastView.value?.view;
    if (!view) return null;
    let now = view.now;
    if (now && this.connection.state.value === "lost") now = secondsAfter(now, this.ageMs.value / 1000);
    return this.outbox.taps.value.reduce(applyTap, { ...withNewFields(view), now });
  });

  readonly step = computed(() => {
    const van = this.van.value;
    if (!van) return null;
    const position = van.simulated ? null : precisePosition.value;
    return nextStep(van, { offline: this.connection.state.value === "lost", position });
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
    this.memory = new StopMemory(vanId);
    this.notices = new Notices(vanId);
    this.outbox = new Outbox(
      storedSignal(`taps.${vanId}`, []),
      (tap) => this.send(tap),
      (tap, ack) => this.notices.addRefusal(tap.event, ack.reason ?? undefined),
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
    effect(() => {
      if (this.step.value) this.notices.announceReminder(this.step.value);
    });
    effect(() => {
      if (this.onDuty.value) this.startingLoad.value = null;
    });
  }

  /** Whatever the event leaves out stays as it is. */
  tap(change: Pick<VanEvent, "type"> & Partial<VanEvent>, extras: Omit<Tap, "event"> = {}) {
    const van = this.van.peek();
    if (!van) return;
    const last = this.lastTap.peek()?.event;
    const at = timeAfter(last?.at, wallTime());
    const seq = Math.max(wallTime(), (last?.seq ?? 0) + 1);
    const event = { id: newId("tap"), at, seq, place: van.place, load: van.load, broken: van.broken, ...change };
    const tap = { event, cityTime: van.now ?? undefined, ...extras };
    batch(() => {
      this.lastTap.value = { event, before: van, remembered: this.memory.save() };
      this.updateMemory(event.type, van, applyTap(van, tap));
      this.outbox.add(tap);
      this.notices.clearChanges();
      this.pauseTaps(DOUBLE_TAP_MS);
    });
  }

  /** @param until The end of a shift that is not on the roster. */
  startShift(until?: Time) {
    const load = this.startingLoad.peek() ?? this.van.peek()?.startingLoad ?? 0;
    this.tap({ type: "shiftStarted", place: DEPOT, load, broken: 0, until });
  }

  /** If the van was at work elsewhere, this also finishes that stop, with the count on the card. */
  arriveAt({ place, name, lat, lon }: Pick<Stop, "place" | "name" | "lat" | "lon">) {
    const van = this.van.peek();
    if (!van) return;
    const finished = van.phase === "working" && finishedEvent(van, this.memory.countAt(van));
    this.tap({ ...finished, type: "arrived", place }, { here: { name, lat, lon } });
  }

  /** Leaves Done to the driver, who may still change the count. */
  arriveHavingMoved(stop: Stop, bikes: number) {
    this.arriveAt(stop);
    const van = this.van.peek();
    if (van) this.memory.setCount(van, { ...withPlanned(this.memory.countAt(van), bikes), edited: true });
  }

  /** Whether the other phone's Done is still the van's last event. */
  canReplaceCount({ before, replacedBy }: LostCount): boolean {
    const van = this.van.value;
    return van?.phase === "waiting" && van.place === before.place && van.canUndo && van.lastEventId === replacedBy;
  }

  replaceCount({ before, finished, replacedBy }: LostCount) {
    if (!replacedBy) return;
    this.sendUndo(replacedBy, before);
    this.tap(finished);
  }

  undo() {
    const last = this.undoable.peek();
    if (!last) return;
    batch(() => {
      if (!this.outbox.withdraw(last.event.id)) this.sendUndo(last.event.id, last.before);
      if (last.remembered) this.memory.restore(last.remembered);
    });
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

  private sendUndo(eventId: string, before: VanView) {
    const { place, load, broken } = before;
    this.tap({ type: "undone", undoes: eventId, place, load, broken }, { restores: before });
  }

  private updateMemory(type: VanEvent["type"], before: VanView, van: VanView) {
    if (type === "arrived") this.memory.onArrival(before, van);
    else if (type === "corrected" && van.phase === "working") this.memory.setCount(van, this.memory.countAt(before));
    else if (type !== "finished" && type !== "corrected") this.memory.forgetShown();
    this.memory.onShown(van);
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
    const last = this.lastTap.peek();
    // A push that was on its way when the driver tapped is not another device's doing.
    const isOthersEvent = ![before?.lastEventId, last?.before.lastEventId].includes(van.lastEventId);
    if (before && isOthersEvent && !van.simulated) this.onOthersEvent(before, van);

    // The station reports bikes as they are moved, so the plan may change. Saving the count keeps it as it is.
    if (van.phase === "working" && this.outbox.taps.peek().length === 0)
      this.memory.setCount(van, this.memory.countAt(van));
    this.memory.onShown(van);

    this.notices.announceNote(van);
    const causedByOwnTap = view.plan.causedBy === last?.event.id && wallTime() - Date.parse(last.event.at) < TICK_MS;
    const change = before && routeChange(before, van);
    if (!change) return;
    if (causedByOwnTap) {
      // An earlier notice would now name a stop that is gone.
      this.notices.routeChange.value = null;
      return;
    }
    // While taps are still being sent, each view is of a moment that the driver has left behind.
    if (this.outbox.taps.peek().length === 0) this.notices.announceRouteChange(change);
    this.pauseTaps(READING_MS);
  }

  /** A second phone, or the console, has reported for this van. */
  private onOthersEvent(before: VanView, van: VanView) {
    if (before.phase !== van.phase || before.place !== van.place) this.memory.forgetShown();
    if (before.phase === "offDuty" || van.phase === "offDuty") return;

    const ownCount = before.phase === "working" ? this.memory.countAt(before) : null;
    const isAtSameStop = van.phase === "working" && van.place === before.place;
    if (ownCount && !isAtSameStop) {
      const finished = finishedEvent(before, ownCount);
      const differs = finished.load !== van.load || finished.broken !== van.broken;
      if (ownCount.edited && differs) this.notices.announceLostCount({ before, finished, replacedBy: van.lastEventId });
      return;
    }
    if (ownCount?.edited) this.memory.setCount(van, ownCount);
    if (van.load !== before.load) this.notices.announceReplacedLoad(before.load);
  }

  private pauseTaps(ms: number) {
    this.tapsPaused.value = true;
    clearTimeout(this.pauseTimer);
    this.pauseTimer = setTimeout(() => {
      this.tapsPaused.value = false;
    }, ms);
  }
}
