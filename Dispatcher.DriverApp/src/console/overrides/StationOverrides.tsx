import { useState } from "preact/hooks";
import type { Station } from "../../service/apiTypes";
import type { ConsoleContext } from "../shared/context";
import { Form } from "../shared/Form";
import { countWithNoun } from "../shared/words";
import { hoursAfter } from "./shiftTimes";

const PRIORITIES = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const CLOSING_HOURS = [1, 2, 4, 8, 24];

export function StationOverrides({
  context,
  station,
  index,
}: {
  context: ConsoleContext;
  station: Station;
  index: number;
}) {
  const { state, orders } = context;
  const { id: place, name } = station;
  const priority = state.priorities.find((each) => each.station === index)?.priority ?? 1;
  const [wanted, setWanted] = useState<number | null>(null);
  const refusesVans = state.outOfService.includes(index) && !state.openToVansOnly.includes(index);
  const isClosed = state.closed.some((each) => each.station === index);
  return (
    <>
      <h3 class="caption">Send a van here next</h3>
      <SendVan context={context} station={station} />
      <h3 class="caption">Priority and closing</h3>
      <Form
        action="Set priority"
        onSend={(field) => {
          const priority = Number(field("priority"));
          void orders.send(`Priority ${priority} for ${name}`, { type: "setPriority", place, priority });
        }}
      >
        <label>
          Priority
          <select
            name="priority"
            value={wanted ?? priority}
            onChange={(event) => setWanted(Number(event.currentTarget.value))}
          >
            {PRIORITIES.map((each) => (
              <option key={each} value={each}>
                {each === 1 ? "1 (normal)" : each}
              </option>
            ))}
          </select>
        </label>
      </Form>
      {(isClosed || refusesVans) && (
        <button
          type="button"
          class="control"
          onClick={() => orders.send(`Open ${name}`, { type: "openStation", place })}
        >
          Open station
        </button>
      )}
      {!isClosed && (
        <Form
          action="Close station"
          onSend={(field) => {
            const until = field("hours") && state.now ? hoursAfter(state.now, Number(field("hours"))) : undefined;
            void orders.send(`Close ${name}`, { type: "closeStation", place, until });
          }}
        >
          <label>
            Keep vans away
            <select name="hours">
              <option value="">until I open it</option>
              {state.now &&
                CLOSING_HOURS.map((hours) => (
                  <option key={hours} value={hours}>
                    for {countWithNoun(hours, "hour")}
                  </option>
                ))}
            </select>
          </label>
        </Form>
      )}
    </>
  );
}

function SendVan({ context: { state, orders }, station }: { context: ConsoleContext; station: Station }) {
  const [sign, setSign] = useState(0);
  const vans = state.vans.filter(({ phase }) => phase !== "offDuty");
  if (vans.length === 0) return <p class="soft">No van is on duty. Open a van to add a shift.</p>;
  return (
    <Form
      action="Send van"
      primary
      onSend={(field) => {
        const van = field("van");
        const bikes = sign * Number(field("bikes")) || undefined;
        void orders.send(`Send ${van} to ${station.name}`, { type: "sendNext", van, place: station.id, bikes });
      }}
    >
      <label>
        Van
        <select name="van">
          {vans.map(({ id }) => (
            <option key={id}>{id}</option>
          ))}
        </select>
      </label>
      <label>
        Task
        <select value={sign} onChange={(event) => setSign(Number(event.currentTarget.value))}>
          <option value={0}>As needed</option>
          <option value={-1}>Pick up</option>
          <option value={1}>Drop off</option>
        </select>
      </label>
      {sign !== 0 && (
        <label>
          Bikes
          <input name="bikes" type="number" required min={1} max={Math.max(...vans.map((van) => van.capacity))} />
        </label>
      )}
    </Form>
  );
}
