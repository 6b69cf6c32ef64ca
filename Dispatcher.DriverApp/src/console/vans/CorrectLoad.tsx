import type { VanView } from "../../service/apiTypes";
import type { ConsoleContext } from "../shared/context";
import { Form } from "../shared/Form";

/** Fixes a miscounted cargo. No station's stock changes, and neither does the depot's. */
export function CorrectLoad({ context, van }: { context: ConsoleContext; van: VanView }) {
  function send(field: (name: string) => string) {
    const cargo = { load: Number(field("load")), broken: Number(field("broken")) };
    const what = `Set the load of ${van.id} to ${cargo.load}`;
    void context.orders.sendVanEvent(what, van.id, { type: "corrected", place: van.place, ...cargo });
  }
  return (
    <>
      <h3 class="caption">On board</h3>
      <Form key={`${van.load} ${van.broken}`} action="Correct load" onSend={send}>
        <label class="narrow">
          Working
          <input name="load" type="number" required min={0} max={van.capacity} defaultValue={van.load} />
        </label>
        <label class="narrow">
          Broken
          <input name="broken" type="number" required min={0} max={van.capacity} defaultValue={van.broken} />
        </label>
      </Form>
    </>
  );
}
