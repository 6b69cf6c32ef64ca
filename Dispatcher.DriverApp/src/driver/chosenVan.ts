import { remembered } from "./device/memory";

const lastVan = remembered("van", "");

/** The address wins over memory. An empty `?van=` asks for the list. */
export function chosenVan(): string | null {
  return (new URLSearchParams(location.search).get("van") ?? lastVan.peek()) || null;
}

export function rememberVan(van: string) {
  lastVan.value = van;
}
