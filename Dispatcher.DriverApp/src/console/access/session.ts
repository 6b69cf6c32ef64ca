import { signal } from "@preact/signals";
import type { SignInState } from "../../service/apiTypes";
import { getJson } from "../shared/api";

/** The dispatcher's name. Null where the service is open, and needs neither sign-in nor links. */
export const signedIn = signal<string | null>(null);

export async function refreshSession() {
  signedIn.value = (await getJson<SignInState>("/api/session")).name;
}
