import type { Cab } from "./cab";
import type { Step } from "./step";
import { strings } from "./strings";

/** The large button keeps its place and size whatever the route does. */
export function Buttons({ step: { main, other, waitUntil }, cab }: { step: Step; cab: Cab }) {
  const sending = cab.sending.value;
  const label = main ? strings.action[main.name] : strings.waiting;
  return (
    <>
      {other && (
        <button type="button" class="other" aria-disabled={sending} onClick={() => cab.act(other)}>
          {strings.action[other.name]}
        </button>
      )}
      <button
        type="button"
        class={waitUntil ? "main early" : "main"}
        aria-disabled={sending || !main}
        onClick={() => main && cab.act(main)}
      >
        {sending ? strings.sending : label}
      </button>
    </>
  );
}
