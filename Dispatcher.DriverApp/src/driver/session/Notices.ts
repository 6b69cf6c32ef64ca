import { type Signal, signal } from "@preact/signals";
import type { VanEvent, VanView } from "../../service/apiTypes";
import { chime } from "../device/chime";
import { storedSignal } from "../device/storedSignal";

const SHOWN_MS = 20_000;

/** What the driver is told with a sound and a banner: a changed route, a note, a refused tap. */
export class Notices {
  readonly routeChanged = signal(false);
  /** Oldest first. They stay until the driver has seen them. */
  readonly refusals: Signal<{ type: VanEvent["type"]; reason?: string }[]>;
  readonly readNote: Signal<string>;
  private announcedNote = "";
  private timer?: ReturnType<typeof setTimeout>;

  constructor(vanId: string) {
    this.refusals = storedSignal(`refusals.${vanId}`, []);
    this.readNote = storedSignal(`readNote.${vanId}`, "");
  }

  addRefusal(type: VanEvent["type"], reason?: string) {
    this.refusals.value = [...this.refusals.peek(), { type, reason }];
    chime();
  }

  /**
   * Chimes for a new note or a changed route.
   * @returns Whether the route has changed.
   */
  announceChanges(before: VanView | null, van: VanView): boolean {
    const note = van.note?.id;
    const newNote = !!note && note !== this.announcedNote && note !== this.readNote.peek();
    this.announcedNote = note ?? "";
    const working = van.phase !== "offDuty" && van.phase !== "onBreak" && !van.simulated;
    const changed = working && before !== null && routeSummary(before) !== routeSummary(van);
    if (changed) {
      this.routeChanged.value = true;
      clearTimeout(this.timer);
      this.timer = setTimeout(() => {
        this.routeChanged.value = false;
      }, SHOWN_MS);
    }
    if (changed || newNote) chime();
    return changed;
  }
}

/** New times, or a new count far down the route, do not count as a change. */
function routeSummary({ plan: { stops }, phase }: VanView): string {
  return JSON.stringify([phase === "working" ? 0 : stops[0]?.bikes, stops.map((stop) => stop.place)]);
}
