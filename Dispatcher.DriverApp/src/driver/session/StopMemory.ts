import type { Signal } from "@preact/signals";
import type { Stop, VanView } from "../../service/apiTypes";
import { storedSignal } from "../device/storedSignal";
import { hasWork } from "../shared/job";
import { countFor, fitToVan, plannedCount, type StopCount } from "../shared/stopCount";

const MOST_STOPS_KEPT = 3;

type SavedCount = { stop: string; tally: StopCount } | null;

export interface Remembered {
  count: SavedCount;
  shown: Stop[];
}

/**
 * What the driver has been told and has counted. A driver may work before tapping, and the plan then changes in answer
 * to that very work. So the plan cannot say what was done.
 */
export class StopMemory {
  /** The stops that the driver may have gone on to, newest first. Each has the largest count that was shown. */
  readonly shown: Signal<Stop[]>;
  private readonly count: Signal<SavedCount>;

  constructor(vanId: string) {
    this.count = storedSignal(`counted.${vanId}`, null);
    this.shown = storedSignal(`shownStops.${vanId}`, []);
  }

  countAt(van: VanView): StopCount {
    const saved = this.count.value;
    return saved?.stop === stopKey(van) ? fitToVan(van, saved.tally) : plannedCount(van);
  }

  setCount(van: VanView, count: StopCount) {
    this.count.value = { stop: stopKey(van), tally: count };
  }

  /** A count that was shown for this stop before, if it was larger than the present one. */
  earlierBikes({ place, bikes }: Stop): number | undefined {
    const earlier = this.shown.value.find((stop) => stop.place === place)?.bikes ?? 0;
    return Math.abs(earlier) > Math.abs(bikes) ? earlier : undefined;
  }

  /** The stop as the page last showed it, even if it has left the route since. */
  lastShown(van: VanView, place: string): Stop | undefined {
    return [...van.plan.stops, ...this.shown.value].find((stop) => stop.place === place);
  }

  /** Counting starts from what the driver was told, whatever the service plans on hearing of the arrival. */
  onArrival(before: VanView, van: VanView) {
    const stop = this.lastShown(before, van.place);
    const earlier = stop && this.earlierBikes(stop);
    if (stop && (hasWork(stop) || earlier)) this.setCount(van, { ...countFor(van, stop), earlier });
    else this.count.value = null;
    this.forgetShown();
  }

  /** Takes note of what the page shows now. */
  onShown(van: VanView) {
    if (van.phase === "driving") this.count.value = null;
    const stop = stopAhead(van);
    if (!stop || !hasWork(stop) || this.earlierBikes(stop)) return;
    const others = this.shown.peek().filter(({ place }) => place !== stop.place);
    this.shown.value = [stop, ...others].slice(0, MOST_STOPS_KEPT);
  }

  forgetShown() {
    this.shown.value = [];
  }

  save(): Remembered {
    return { count: this.count.peek(), shown: this.shown.peek() };
  }

  restore({ count, shown }: Remembered) {
    this.count.value = count;
    this.shown.value = shown;
  }
}

/** The stop that the van may reach without another tap. */
function stopAhead({ phase, place, plan }: VanView): Stop | undefined {
  if (phase === "driving") return plan.stops.find((stop) => stop.place === place);
  return phase === "working" ? plan.stops.find((stop) => stop.place !== place) : undefined;
}

/** The key is the same again after Done is undone, so the count comes back with the stop. */
const stopKey = (van: VanView) => `${van.place} ${van.load} ${van.broken}`;
