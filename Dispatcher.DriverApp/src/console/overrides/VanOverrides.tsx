import { useState } from "preact/hooks";
import type { Time, VanView } from "../../service/apiTypes";
import type { ConsoleContext } from "../shared/context";
import { Form } from "../shared/Form";
import { hoursAfter, shiftTimes } from "./shiftTimes";

const LONGEST_NOTE = 500;
const PROPOSED_SHIFT_HOURS = 4;
/** A longer shift is more likely two swapped times. */
const LONGEST_USUAL_SHIFT_HOURS = 14;
const MS_PER_HOUR = 3_600_000;

type Shift = NonNullable<VanView["shift"]>;

export function VanOverrides({ context, van: view }: { context: ConsoleContext; van: VanView }) {
  const { id: van, note, shift, addedShifts } = view;
  const { orders, clock, state } = context;
  return (
    <>
      <h3 class="caption">Note to the driver</h3>
      {note && (
        <div class="notice">
          <p class="grow">
            {clock.time(note.at)} · {note.text}
          </p>
          <button
            type="button"
            class="control"
            onClick={() => orders.send(`Clear the note to ${van}`, { type: "note", van, text: "" })}
          >
            Clear note
          </button>
        </div>
      )}
      <Form
        key={note?.id}
        action="Send note"
        primary
        onSend={(field) => orders.send(`Note to ${van}`, { type: "note", van, text: field("text") })}
      >
        <label>
          Note
          <input name="text" required maxLength={LONGEST_NOTE} autocomplete="off" />
        </label>
      </Form>
      <h3 class="caption">Shifts</h3>
      {addedShifts.map(({ from, to }) => (
        <p key={from} class="soft">
          Added: {clock.date(from)}, {clock.time(from)}–{clock.time(to)}
        </p>
      ))}
      {state.now ? (
        <AddShift context={context} van={van} now={state.now} after={shift?.to ?? state.now} />
      ) : (
        <p class="soft">Shifts can be added once the first message has set the time.</p>
      )}
      {shift && <EndShift context={context} van={van} shift={shift} />}
    </>
  );
}

function AddShift({ context, van, now, after }: { context: ConsoleContext; van: string; now: Time; after: Time }) {
  const [proposed] = useState([context.clock.time(after), context.clock.time(hoursAfter(after, PROPOSED_SHIFT_HOURS))]);
  return (
    <Form
      action="Add shift"
      onSend={(field) => {
        const times = shiftTimes(field("from"), field("to"), now, context.city.timeZone);
        const what = `Shift for ${van} on ${context.clock.date(times.from)}, ${field("from")}–${field("to")}`;
        const hours = Math.round((Date.parse(times.to) - Date.parse(times.from)) / MS_PER_HOUR);
        if (hours > LONGEST_USUAL_SHIFT_HOURS && !confirm(`${what} lasts ${hours} hours. Add it?`)) return;
        void context.orders.send(what, { type: "addShift", van, ...times });
      }}
    >
      <label>
        From
        <input name="from" type="time" required defaultValue={proposed[0]} />
      </label>
      <label>
        To
        <input name="to" type="time" required defaultValue={proposed[1]} />
      </label>
    </Form>
  );
}

/** Asks first, since the van turns for home at once. */
function EndShift({ context, van, shift }: { context: ConsoleContext; van: string; shift: Shift }) {
  const [asking, setAsking] = useState(false);
  return (
    <div class="fields">
      <button type="button" class="control" onClick={() => setAsking(!asking)}>
        {asking ? `Keep ${context.clock.time(shift.from)}–${context.clock.time(shift.to)}` : "End shift now"}
      </button>
      {asking && (
        <button
          type="button"
          class="control grave"
          onClick={() => {
            setAsking(false);
            void context.orders.send(`End the shift of ${van}`, { type: "endShift", van });
          }}
        >
          Yes, end it
        </button>
      )}
    </div>
  );
}
