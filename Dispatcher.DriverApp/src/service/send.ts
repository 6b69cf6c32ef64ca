import { withTimeout } from "./retry";

const TIMEOUT_MS = 15_000;

/** A request that changes something. */
export const send = (method: "POST" | "DELETE", path: string, body: object = {}) =>
  withTimeout(
    TIMEOUT_MS,
    fetch(path, { method, headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) }),
  );

/** As `send`, but any failure is an error whose message can be shown. */
export async function sendOrThrow(...request: Parameters<typeof send>): Promise<Response> {
  const response = await send(...request).catch(() => {
    throw new Error("The service does not answer. Check that it runs, and try again.");
  });
  if (response.ok) return response;
  const explained = response.headers.get("Content-Type")?.startsWith("text/plain");
  throw new Error(explained ? await response.text() : `The service answered ${response.status}. Try again.`);
}
