const KEY = "bikedispatch.van";

/** The address wins over memory. An empty `?van=` asks for the list. */
export function chosenVan(): string | null {
  const named = new URLSearchParams(location.search).get("van");
  return (named ?? withStorage((storage) => storage.getItem(KEY))) || null;
}

export function rememberVan(van: string) {
  withStorage((storage) => storage.setItem(KEY, van));
}

/** A browser may refuse storage; the page then works without its memory. */
function withStorage<T>(use: (storage: Storage) => T): T | null {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}
