import { signal } from "@preact/signals";
import { getJson } from "../api";

/** The dispatcher's name. Null where the service is open, and needs neither sign-in nor links. */
export const signedIn = signal<string | null>(null);

export async function refreshSession() {
  signedIn.value = (await getJson<{ name: string | null }>("/api/session")).name;
}
