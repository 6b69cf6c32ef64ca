import { storedSignal } from "../device/storedSignal";

const lastVan = storedSignal("van", "");

/** The address wins over the stored van. An empty `?van=` asks for the list. */
export function chosenVan(): string | null {
  return (new URLSearchParams(location.search).get("van") ?? lastVan.peek()) || null;
}

export function rememberVan(van: string) {
  lastVan.value = van;
}
