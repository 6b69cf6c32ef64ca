import { effect, type ReadonlySignal } from "@preact/signals";

/**
 * The browser lets go of the lock whenever the page is hidden, as it is behind the maps app. An iPhone refuses the
 * first lock until the driver has tapped.
 */
export function stayAwakeWhile(wanted: ReadonlySignal<boolean>) {
  effect(() => {
    if (!wanted.value || !("wakeLock" in navigator)) return;
    const take = () => navigator.wakeLock.request("screen").catch(() => null);
    let lock = take();
    const takeIfLost = () => {
      lock = lock.then((held) => (document.hidden || held?.released === false ? held : take()));
    };
    document.addEventListener("visibilitychange", takeIfLost);
    document.addEventListener("click", takeIfLost);
    return () => {
      document.removeEventListener("visibilitychange", takeIfLost);
      document.removeEventListener("click", takeIfLost);
      void lock.then((held) => held?.release());
    };
  });
}
