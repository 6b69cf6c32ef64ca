import { effect, type ReadonlySignal } from "@preact/signals";

/** The browser lets go of the lock whenever the page is hidden, as it is behind the maps app. */
export function stayAwakeWhile(wanted: ReadonlySignal<boolean>) {
  effect(() => {
    if (!wanted.value || !("wakeLock" in navigator)) return;
    const take = () => navigator.wakeLock.request("screen").catch(() => null);
    let lock = take();
    const takeAgain = () => {
      if (!document.hidden) lock = take();
    };
    document.addEventListener("visibilitychange", takeAgain);
    return () => {
      document.removeEventListener("visibilitychange", takeAgain);
      void lock.then((held) => held?.release());
    };
  });
}
