import { useState } from "preact/hooks";
import type { Time, VanView } from "../../service/apiTypes";
import type { Desk } from "../desk";
import { Form } from "./Form";
import { hoursAfter, shiftTimes } from "./shiftTimes";

const LONGEST_NOTE = 500;

export function VanOverrides({ desk, van: { id: van, note, shift } }: { desk: Desk; van: VanView }) {
  const { orders, clock, state } = desk;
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
      {state.now ? (
        <AddShift desk={desk} van={van} now={state.now} after={shift?.to ?? state.now} />
      ) : (
        <p class="soft">Shifts can be added once the first message has set the time.</p>
      )}
      {shift && <EndShift desk={desk} van={van} />}
    </>
  );
}

function AddShift({ desk, van, now, after }: { desk: Desk; van: string; now: Time; after: Time }) {
  const [proposed] = useState([desk.clock.time(after), desk.clock.time(hoursAfter(after, 4))]);
  return (
    <Form
      action="Add shift"
      onSend={(field) => {
        const times = shiftTimes(field("from"), field("to"), now, desk.city.timeZone);
        const what = `Shift for ${van} on ${desk.clock.date(times.from)}, ${field("from")}–${field("to")}`;
        void desk.orders.send(what, { type: "addShift", van, ...times });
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
function EndShift({ desk, van }: { desk: Desk; van: string }) {
  const [asking, setAsking] = useState(false);
  return (
    <div class="fields">
      <button type="button" class="control" onClick={() => setAsking(!asking)}>
        {asking ? "Keep the shift" : "End shift now"}
      </button>
      {asking && (
        <button
          type="button"
          class="control grave"
          onClick={() => {
            setAsking(false);
            void desk.orders.send(`End the shift of ${van}`, { type: "endShift", van });
          }}
        >
          Yes, end it
        </button>
      )}
    </div>
  );
}
