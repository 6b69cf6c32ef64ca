import { type Signal, signal } from "@preact/signals";
import type { VanEvent, VanView } from "../service/apiTypes";
import { chime } from "./device/chime";
import { remembered } from "./device/memory";

const SHOWN_MS = 20_000;

/** What the driver must be told of without looking: a changed route, a note, a refused tap. */
export class News {
  readonly routeChanged = signal(false);
  /** Oldest first. They stay until the driver has seen them. */
  readonly refusals: Signal<{ type: VanEvent["type"]; reason?: string }[]>;
  readonly readNote: Signal<string>;
  private announcedNote = "";
  private timer?: ReturnType<typeof setTimeout>;

  constructor(vanId: string) {
    this.refusals = remembered(`refusals.${vanId}`, []);
    this.readNote = remembered(`readNote.${vanId}`, "");
  }

  refuse(type: VanEvent["type"], reason?: string) {
    this.refusals.value = [...this.refusals.peek(), { type, reason }];
    chime();
  }

  /** @returns Whether the route has changed. */
  compare(before: VanView | null, van: VanView): boolean {
    const note = van.note?.id;
    const newNote = !!note && note !== this.announcedNote && note !== this.readNote.peek();
    this.announcedNote = note ?? "";
    const working = van.phase !== "offDuty" && van.phase !== "onBreak" && !van.simulated;
    const changed = working && before !== null && outline(before) !== outline(van);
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

/** New times, or a new count far down the route, are not worth a driver's eyes. */
function outline({ plan: { stops }, phase }: VanView): string {
  return JSON.stringify([phase === "working" ? 0 : stops[0]?.bikes, stops.map((stop) => stop.place)]);
}
