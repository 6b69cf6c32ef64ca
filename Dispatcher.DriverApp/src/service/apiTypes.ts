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
  /** The city has no demand model yet, so forecasts are a flat guess. */
  demandGuessed: boolean;
  demo: boolean;
  tiles: { url: string; attribution: string } | null;
  depot: Position;
  stations: Station[];
  vans: { id: string; capacity: number }[];
}

/** The city without its stations: all that the driver page needs at first load. */
export type Fleet = Omit<City, "name" | "policy" | "stations"> & { city: string };

export type ReasonKind =
  | "ordered"
  | "collectBroken"
  | "handInBroken"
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
  /** The broken bikes that remain to be collected; at the depot, to be handed in. */
  broken?: number;
  /** `why`, in English. */
  reason?: string;
  why?: { kind: ReasonKind; at?: Time; riders?: number };
}

export type Phase = "offDuty" | "waiting" | "driving" | "working" | "onBreak";

export interface VanView {
  id: string;
  capacity: number;
  phase: Phase;
  /** Where it is; while driving, where it heads. */
  place: string;
  here: Position & { name: string };
  origin: string;
  load: number;
  /** Broken bikes on board, besides the load. */
  broken: number;
  /** What it should take from the depot. */
  startingLoad: number;
  position: Position | null;
  order: { place: string; bikes: number | null } | null;
  note: { id: string; text: string; at: Time } | null;
  lastEventId: string | null;
  canUndo: boolean;
  lastHeardAt: Time | null;
  /** Whether a simulated driver works it. */
  simulated: boolean;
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
  /** The newest count from any station. */
  countedAt: Time | null;
  depotBikes: number;
  bikes: number[];
  freeStands: number[];
  /** Indexes into the city's stations. */
  outOfService: number[];
  vans: VanView[];
  weather: Weather;
  closed: { station: number; until: Time | null; reason: SkipReason | null }[];
  priorities: { station: number; priority: number }[];
  /** Empty or full already, or forecast to be within 2 hours; soonest first. */
  urgent: { station: number; kind: "empty" | "full"; at: Time; riders: number }[];
  alerts: Alert[];
  demo: { paused: boolean; speed: number } | null;
}

export type Weather = "sunny" | "rainy" | "unknown";

export type SkipReason = "blocked" | "noParking" | "stationFaulty";

export interface Alert {
  key: string;
  kind:
    | "journalFailed"
    | "policyFailed"
    | "vanSilent"
    | "vanLate"
    | "feedStale"
    | "stationEmpty"
    | "stationFull"
    | "groupEmpty"
    | "groupFull";
  since: Time;
  text: string;
  van: string | null;
  /** A station's id. */
  station: string | null;
}

export interface NearStation extends Position {
  id: string;
  name: string;
  km: number;
}

export interface StationDetail {
  id: string;
  name: string;
  capacity: number;
  bikes: number;
  freeStands: number;
  broken: number;
  lastHeardAt: Time | null;
  today: { at: Time; bikes: number }[];
  forecast: { at: Time; mean: number; low: number; high: number }[];
  visits: { van: string; arriveAt: Time; bikes: number }[];
}

export interface Day {
  date: string;
  hoursEmpty: number;
  hoursFull: number;
  lostRequests: number;
  km: number;
  bikesMoved: number;
}

export interface Days {
  today: Day;
  /** The mean of recent days of the same kind, up to the same time of day. */
  usual: Day | null;
  /** Newest first. */
  past: Day[];
}

export type Override =
  | { type: "sendNext"; van: string; place: string; bikes?: number }
  | { type: "cancelNext" | "endShift"; van: string }
  | { type: "closeStation"; place: string; until?: Time }
  | { type: "openStation"; place: string }
  | { type: "setPriority"; place: string; priority: number }
  | { type: "addShift"; van: string; from: Time; to: Time }
  | { type: "setWeather"; weather: Weather }
  | { type: "note"; van: string; text: string };

export interface VanEvent {
  type:
    | "shiftStarted"
    | "departed"
    | "arrived"
    | "moved"
    | "finished"
    | "skipped"
    | "breakStarted"
    | "breakEnded"
    | "undone"
    | "shiftEnded";
  place: string;
  load: number;
  broken?: number;
  reason?: SkipReason;
  /** The id of the event that `undone` takes back. */
  undoes?: string;
}

export interface Ack {
  id: string;
  status: "applied" | "duplicate" | "stale" | "rejected";
  reason?: string;
}

export const isWayHome = (stop: Stop) => stop.place === DEPOT && stop.bikes === 0;
