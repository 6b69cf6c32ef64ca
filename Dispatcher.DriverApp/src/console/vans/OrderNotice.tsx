import type { VanView } from "../../service/apiTypes";
import type { ConsoleContext } from "../shared/context";

const dropReasons: Record<NonNullable<VanView["droppedOrder"]>["reason"], string> = {
  noTimeLeft: "there was no time left in the shift",
  stationClosed: "the station was closed or out of service",
  stationRemoved: "the station left the city",
  outsideZone: "the station is outside the van's zone",
  skipped: "the driver skipped the stop",
  shiftEnded: "the shift was over",
};

/** The stop that the van was ordered to make next, or why it will not make it. */
export function OrderNotice({ context, van }: { context: ConsoleContext; van: VanView }) {
  const { city, clock, orders } = context;
  const { order, droppedOrder } = van;

  function nameOf(place: string): string {
    if (place === "depot") return "the depot";
    return city.stations.find(({ id }) => id === place)?.name ?? place;
  }

  // Cancelling also clears the report of a dropped order.
  const cancel = (what: string) => orders.send(what, { type: "cancelNext", van: van.id });

  if (order) {
    return (
      <div class="notice">
        <p class="grow">
          Sent to {nameOf(order.place)}
          {van.phase === "onBreak" && ", after the break"}
        </p>
        <button type="button" class="control" onClick={() => cancel(`Cancel the order to ${van.id}`)}>
          Cancel order
        </button>
      </div>
    );
  }
  if (!droppedOrder) return null;
  return (
    <div class="notice danger">
      <p class="grow">
        The order to go to {nameOf(droppedOrder.place)} was dropped at {clock.time(droppedOrder.at)}:{" "}
        {dropReasons[droppedOrder.reason]}.
      </p>
      <button type="button" class="control" onClick={() => cancel(`Dismiss the dropped order of ${van.id}`)}>
        Dismiss
      </button>
    </div>
  );
}
