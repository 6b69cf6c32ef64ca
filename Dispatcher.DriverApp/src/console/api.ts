import { useEffect, useRef, useState } from "preact/hooks";
import { pause, within } from "../service/retry";

const PATIENCE_MS = 30_000;

export async function getJson<T>(path: string): Promise<T> {
  const response = await within(PATIENCE_MS, fetch(path));
  if (response.status === 401 || response.status === 403) location.assign("/signin");
  if (!response.ok) throw new Error(`The service answered ${response.status}.`);
  return response.json();
}

export interface Fetched<T> {
  /** The last good answer, which outlives a failure. */
  value: T | null;
  failed: boolean;
}

/** Fetches again once `version` has changed or a fetch has failed, with at least `restMs` between two. */
export function useFetched<T>(path: string, version: unknown, restMs: number): Fetched<T> {
  const [fetched, setFetched] = useState<Fetched<T>>({ value: null, failed: false });
  const wanted = useRef(version);
  wanted.current = version;
  useEffect(() => {
    let shown = true;
    async function follow() {
      for (let held: unknown = Symbol(); shown; await pause(restMs)) {
        if (held === wanted.current) continue;
        try {
          const asked = wanted.current;
          const value = await getJson<T>(path);
          held = asked;
          if (shown) setFetched({ value, failed: false });
        } catch {
          if (shown) setFetched(({ value }) => ({ value, failed: true }));
        }
      }
    }
    void follow();
    return () => {
      shown = false;
    };
  }, [path, restMs]);
  return fetched;
}
