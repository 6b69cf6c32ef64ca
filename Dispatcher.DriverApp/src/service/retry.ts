const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 5000;

export const pause = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

/** Tries until it works, however long that takes: a van can be out of signal for hours. */
export async function retryUntilDone<T>(attempt: () => Promise<T>, onFailure?: () => void): Promise<T> {
  for (let delay = FIRST_DELAY_MS; ; delay = Math.min(delay * 2, LONGEST_DELAY_MS)) {
    try {
      return await attempt();
    } catch {
      onFailure?.();
      await pause(delay);
    }
  }
}

export function withTimeout<T>(ms: number, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`No answer in ${ms} ms.`)), ms);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
