import type { Stop, VanView } from "./apiTypes";

/** Builders for tests. */
export const at = (time: string) => `2025-03-03T${time}:00+01:00`;

export function stop(place: string, bikes: number, departAt = "08:00"): Stop {
  return {
    place,
    name: place,
    lat: 0,
    lon: 0,
    departAt: at(departAt),
    arriveAt: at("08:30"),
    bikes,
    broken: 0,
    km: 1,
    stock: null,
  };
}

/** A van for 15 bikes with 7 on board, waiting at the depot at 08:00 of a shift that ends at 15:00. */
export function van(changes: Partial<VanView>, ...stops: Stop[]): VanView {
  return {
    id: "van-1",
    capacity: 15,
    phase: "waiting",
    place: "depot",
    origin: "depot",
    here: { name: "Depot", lat: 0, lon: 0 },
    load: 7,
    broken: 0,
    startingLoad: 7,
    position: null,
    order: null,
    droppedOrder: null,
    addedShifts: [],
    cityVersion: "synthetic",
    note: null,
    lastEventId: null,
    canUndo: false,
    lastHeardAt: null,
    simulated: false,
    departedAt: null,
    arrivedAt: null,
    shift: { from: at("07:00"), to: at("15:00") },
    now: at("08:00"),
    plan: { version: 1, at: at("08:00"), causedBy: "test", stops, break: null },
    owedBreak: null,
    work: { stops: 0, pickedUp: 0, droppedOff: 0, brokenCollected: 0, km: 0 },
    ...changes,
  };
}
