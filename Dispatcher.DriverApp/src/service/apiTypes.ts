/** Short names for the API's types. `npm run api` generates them from the C# shapes, by way of docs/openapi.json. */
import type { components } from "./api.generated";

type Schemas = components["schemas"];

/** RFC 3339, with its offset. */
export type Time = string;

export type Ack = Schemas["Ack"];
export type Alert = Schemas["AlertView"];
export type City = Schemas["CityView"];
export type Day = Schemas["DayView"];
export type Days = Schemas["DaysView"];
export type DemoChange = Partial<Schemas["DemoChange"]>;
export type DriverLink = Schemas["LinkView"];
export type Fleet = Schemas["FleetView"];
export type NearStation = Schemas["NearStationView"];
export type NewDriverLink = Schemas["NewLinkView"];
export type OutCluster = Schemas["OutClusterView"];
export type Position = Schemas["Position"];
export type ReasonKind = Schemas["ReasonKind"];
export type SignInState = Schemas["SessionView"];
export type SkipReason = NonNullable<Schemas["SkipReason"]>;
export type StateView = Schemas["StateView"];
export type Station = Schemas["StationView"];
export type StationDetail = Schemas["StationDetailView"];
export type Stop = Schemas["StopView"];
export type VanView = Schemas["VanView"];
export type Weather = Schemas["Weather"];

// The service reads the two messages below field by field, so only their `type` can be generated.
// docs/messages.md describes their fields.

interface OverrideFields {
  sendNext: { van: string; place: string; bikes?: number };
  cancelNext: { van: string };
  closeStation: { place: string; until?: Time };
  openStation: { place: string };
  setPriority: { place: string; priority: number };
  addShift: { van: string; from: Time; to: Time };
  endShift: { van: string };
  setWeather: { weather: Weather };
  note: { van: string; text: string };
}

type OverrideType = Schemas["OverrideType"];

/** A new type of override in C# does not compile here until `OverrideFields` has it. */
export type Override = { [Type in OverrideType]: { type: Type } & OverrideFields[Type] }[OverrideType];

export interface VanEvent {
  type: Schemas["VanEventType"];
  place: string;
  load: number;
  broken?: number;
  reason?: SkipReason;
  /** The id of the event that `undone` takes back. */
  undoes?: string;
  /** At the end of a shift, the working bikes that stay on board. */
  kept?: number;
  /** At the start of a shift that is not on the roster, when it ends. */
  until?: Time;
}
