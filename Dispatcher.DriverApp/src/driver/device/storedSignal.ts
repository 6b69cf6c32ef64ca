import { type Signal, signal } from "@preact/signals";

/**
 * A value in localStorage: it survives a reload, and the browser's tabs share it.
 * If storage is refused, it lasts as long as the page.
 */
export function storedSignal<T>(name: string, initial: T): Signal<T> {
  const key = `bikedispatch.driver.${name}`;
  let stored = read(key, initial);
  const value = signal(stored);
  value.subscribe((next) => {
    if (next === stored) return;
    stored = next;
    try {
      localStorage.setItem(key, JSON.stringify(next));
    } catch {
      // The page goes on without storing it.
    }
  });
  globalThis.addEventListener?.("storage", (event) => {
    if (event.key !== key) return;
    stored = read(key, initial);
    value.value = stored;
  });
  return value;
}

function read<T>(key: string, initial: T): T {
  try {
    return JSON.parse(localStorage.getItem(key) ?? "null") ?? initial;
  } catch {
    return initial;
  }
}
