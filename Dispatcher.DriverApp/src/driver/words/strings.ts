import { effect } from "@preact/signals";
import { DEPOT } from "../../service/depot";
import { storedSignal } from "../device/storedSignal";
import { english } from "./english";
import { italian } from "./italian";

export const languages: Record<string, typeof english> = { en: english, it: italian };

const preferred = globalThis.navigator?.languages?.map((tag) => tag.slice(0, 2)).find((code) => code in languages);

export const language = storedSignal("language", preferred ?? "en");

/** The words of the chosen language. The page is drawn anew when it changes. */
export let strings = english;
effect(() => {
  strings = languages[language.value] ?? english;
});

export const placeName = (place: string, name: string) => (place === DEPOT ? strings.depot : name);

export const formatKm = (km: number) => `${km.toLocaleString(strings.locale, { maximumFractionDigits: 1 })} km`;
