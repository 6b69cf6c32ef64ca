import { type Signal, signal } from "@preact/signals";
import type { VanEvent, VanView } from "../../service/apiTypes";
import { chime } from "../device/chime";
import { storedSignal } from "../device/storedSignal";
import type { Step } from "../shared/step";
import type { RouteChange } from "./routeChange";

const SHOWN_MS = 20_000;

export interface Refusal {
  type: VanEvent["type"];
  reason?: string;
  /** The load that a refused Done would have reported. */
  load?: number;
}

/** This phone's count at a stop that another phone has finished with a different one. */
export interface LostCount {
  /** The van at that stop. */
  before: VanView;
  finished: VanEvent;
  /** The other phone's event. */
  replacedBy: string | null;
}

/** What the driver is told with a sound: a new next stop, a note, a refused tap, another device's count. */
export class Notices {
  readonly routeChange = signal<RouteChange | null>(null);
  /** The load that this phone showed before another device changed it. */
  readonly replacedLoad = signal<number | null>(null);
  /** Oldest first. They stay until the driver has seen them. */
  readonly refusals: Signal<Refusal[]>;
  readonly lostCount: Signal<LostCount | null>;
  readonly readNote: Signal<string>;
  private announcedNote = "";
  private announcedReminder = "";
  private timer?: ReturnType<typeof setTimeout>;

  constructor(vanId: string) {
    this.refusals = storedSignal(`refusals.${vanId}`, []);
    this.lostCount = storedSignal(`lostCount.${vanId}`, null);
    this.readNote = storedSignal(`readNote.${vanId}`, "");
  }

  addRefusal({ type, load }: VanEvent, reason?: string) {
    this.refusals.value = [...this.refusals.peek(), { type, reason, load: type === "finished" ? load : undefined }];
    chime();
  }

  announceLostCount(lost: LostCount) {
    this.lostCount.value = lost;
    chime();
  }

  announceReplacedLoad(load: number) {
    this.replacedLoad.value = load;
    chime();
  }

  announceNote({ note }: VanView) {
    if (note && note.id !== this.announcedNote && note.id !== this.readNote.peek()) chime();
    this.announcedNote = note?.id ?? "";
  }

  announceRouteChange(change: RouteChange) {
    // That the stop is new matters more than that its count has changed since.
    const isStillNew = change.kind === "newCount" && this.routeChange.peek()?.kind === "newStop";
    this.routeChange.value = isStillNew ? { kind: "newStop", stop: change.stop } : change;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.routeChange.value = null;
    }, SHOWN_MS);
    chime();
  }

  /** Each sounds once, however the position wanders. */
  announceReminder({ reminder, stop }: Step) {
    const key = `${reminder} ${stop?.place}`;
    if (!reminder || key === this.announcedReminder) return;
    this.announcedReminder = key;
    chime();
  }

  /** After a tap, these would describe a screen that is gone. */
  clearChanges() {
    this.routeChange.value = null;
    this.replacedLoad.value = null;
  }
}
