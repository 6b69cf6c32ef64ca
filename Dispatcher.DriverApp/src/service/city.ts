import type { City } from "./apiTypes";
import { within } from "./retry";

const PATIENCE_MS = 30_000;

export async function fetchCity(): Promise<City> {
  const response = await within(PATIENCE_MS, fetch("/api/city"));
  if (!response.ok) throw new Error(`The service answered ${response.status}.`);
  return response.json();
}
