import { type Signal, signal } from "@preact/signals";

/** A value that survives a reload and is shared by the browser's tabs. If storage is refused, it lasts as long as the page. */
export function remembered<T>(name: string, initial: T): Signal<T> {
  const key = `bikedispatch.driver.${name}`;
  let stored = read(key, initial);
  const value = signal(stored);
  value.subscribe((next) => {
    if (next === stored) return;
    stored = next;
    try {
      localStorage.setItem(key, JSON.stringify(next));
    } catch {
      // The page goes on without its memory.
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
