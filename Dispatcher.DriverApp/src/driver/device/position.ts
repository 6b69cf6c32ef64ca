import { effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Position } from "../../service/apiTypes";
import { storedSignal } from "./storedSignal";

export const sharingPosition = storedSignal("position", false);
export const positionRefused = signal(false);
export const ownPosition = signal<Position | null>(null);
/** The same, while it is good enough to tell whether the van is at a stop. */
export const precisePosition = signal<Position | null>(null);

const SEND_EVERY_MS = 20_000;
const LARGEST_ERROR_METERS = 100;

/** Positions are never queued: an old one is of no use. */
export function sharePositionWhile(onDuty: ReadonlySignal<boolean>, send: (position: Position) => void) {
  effect(() => {
    if (!sharingPosition.value || !onDuty.value) return;
    positionRefused.value = false;
    let sentAt = Number.NEGATIVE_INFINITY;
    const watch = navigator.geolocation.watchPosition(
      ({ coords }) => {
        ownPosition.value = { lat: coords.latitude, lon: coords.longitude };
        precisePosition.value = coords.accuracy <= LARGEST_ERROR_METERS ? ownPosition.value : null;
        if (performance.now() - sentAt < SEND_EVERY_MS) return;
        sentAt = performance.now();
        send(ownPosition.value);
      },
      (error) => {
        if (error.code !== error.PERMISSION_DENIED) return;
        positionRefused.value = true;
        sharingPosition.value = false;
      },
      { enableHighAccuracy: true },
    );
    return () => {
      navigator.geolocation.clearWatch(watch);
      ownPosition.value = null;
      precisePosition.value = null;
    };
  });
}
