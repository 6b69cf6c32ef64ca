import type { City, StateView, Time } from "../../service/apiTypes";
import type { CityClock } from "../../service/cityClock";
import type { Stock } from "./fill";
import type { Orders } from "./orders";

/** Whose panel is open, by id. */
export type Selection = { station: string } | { van: string } | null;

/** What every part of the console sees and can do. */
export interface ConsoleContext {
  city: City;
  state: StateView;
  stocks: Stock[];
  clock: CityClock;
  orders: Orders;
  selected: Selection;
  select(selection: Selection): void;
}

/** A time, with its day unless that is today. */
export const timeOrDay = (at: Time, { clock, state }: ConsoleContext) =>
  state.now && clock.date(state.now) === clock.date(at) ? clock.time(at) : `${clock.date(at)} ${clock.time(at)}`;

export const selectedStation = ({ city, selected }: Pick<ConsoleContext, "city" | "selected">) =>
  selected && "station" in selected ? city.stations.findIndex(({ id }) => id === selected.station) : -1;

export const selectedVan = ({ state, selected }: Pick<ConsoleContext, "state" | "selected">) =>
  selected && "van" in selected ? state.vans.findIndex(({ id }) => id === selected.van) : -1;
