import { useEffect, useRef, useState } from "preact/hooks";
import { pause, withTimeout } from "../../service/retry";

const TIMEOUT_MS = 30_000;

export async function getJson<T>(path: string): Promise<T> {
  const response = await withTimeout(TIMEOUT_MS, fetch(path));
  if (response.status === 401 || response.status === 403) location.assign("/signin");
  if (!response.ok) throw new Error(`The service answered ${response.status}.`);
  return response.json();
}

export interface Fetched<T> {
  /** The last good answer, which outlives a failure. */
  value: T | null;
  failed: boolean;
}

/** Fetches again once `version` has changed or a fetch has failed, with at least `intervalMs` between two. */
export function useFetched<T>(path: string, version: unknown, intervalMs: number): Fetched<T> {
  const [fetched, setFetched] = useState<Fetched<T>>({ value: null, failed: false });
  const wanted = useRef(version);
  wanted.current = version;
  useEffect(() => {
    let mounted = true;
    let fetchedVersion: unknown = Symbol("nothing fetched yet");
    async function fetchOnce() {
      const askedVersion = wanted.current;
      try {
        const value = await getJson<T>(path);
        fetchedVersion = askedVersion;
        if (mounted) setFetched({ value, failed: false });
      } catch {
        if (mounted) setFetched(({ value }) => ({ value, failed: true }));
      }
    }
    async function poll() {
      while (mounted) {
        if (fetchedVersion !== wanted.current) await fetchOnce();
        await pause(intervalMs);
      }
    }
    void poll();
    return () => {
      mounted = false;
    };
  }, [path, intervalMs]);
  return fetched;
}
