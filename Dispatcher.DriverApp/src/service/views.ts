/** What the service's HTTP API and hub send and take. */

/** RFC 3339, with its offset. */
export type Time = string;

export const DEPOT = "depot";

export interface Position {
  lat: number;
  lon: number;
}

export interface Station extends Position {
  id: string;
  name: string;
  capacity: number;
}

export interface City {
  name: string;
  synthetic: boolean;
  timeZone: string;
  policy: string;
  demo: boolean;
  tiles: { url: string; attribution: string } | null;
  depot: Position;
  stations: Station[];
  vans: { id: string; capacity: number }[];
}

export type ReasonKind =
  | "empty"
  | "full"
  | "emptySoon"
  | "fullSoon"
  | "low"
  | "high"
  | "bikesForLater"
  | "roomForLater"
  | "bikesInReserve"
  | "standsInReserve"
  | "depotLoad"
  | "depotUnload"
  | "home"
  | "nothingToMove"
  | "outOfService";

export interface Stop extends Position {
  place: string;
  name: string;
  departAt: Time;
  arriveAt: Time;
  /** What remains to be moved: above zero to drop off, below zero to pick up. */
  bikes: number;
  /** `why`, in English. */
  reason?: string;
  why?: { kind: ReasonKind; at?: Time; riders?: number };
}

export type Phase = "offDuty" | "waiting" | "driving" | "working";

export interface VanView {
  id: string;
  capacity: number;
  phase: Phase;
  /** Where it is; while driving, where it heads. */
  place: string;
  origin: string;
  load: number;
  departedAt: Time | null;
  /** While driving, when it should arrive. */
  arrivedAt: Time | null;
  shift: { from: Time; to: Time } | null;
  now: Time | null;
  plan: { version: number; at: Time; causedBy: string; stops: Stop[] };
}

/** `bikes` and `freeStands` are in the order of the city's stations. */
export interface StateView {
  now: Time | null;
  depotBikes: number;
  bikes: number[];
  freeStands: number[];
  /** Indexes into the city's stations. */
  outOfService: number[];
  vans: VanView[];
}

export interface VanEvent {
  type: "shiftStarted" | "departed" | "arrived" | "moved" | "finished" | "shiftEnded";
  place: string;
  load: number;
}

export interface Ack {
  id: string;
  status: "applied" | "duplicate" | "stale" | "rejected";
  reason?: string;
}

export const isWayHome = (stop: Stop) => stop.place === DEPOT && stop.bikes === 0;
