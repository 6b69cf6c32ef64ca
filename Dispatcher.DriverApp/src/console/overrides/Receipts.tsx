import { useEffect } from "preact/hooks";
import { Icon } from "../../design/Icon";
import { ConsoleIcon } from "../shared/ConsoleIcon";
import type { Orders, Receipt } from "../shared/orders";

const APPLIED_SHOWN_MS = 8000;
const outcomes = { sending: "Sending", applied: "Applied", rejected: "Rejected", unanswered: "No answer" };
const icons = { sending: "wait", applied: "check", rejected: "warning", unanswered: "warning" } as const;

export function Receipts({ orders }: { orders: Orders }) {
  return (
    <section class="receipts" aria-label="Answers" aria-live="polite">
      {orders.receipts.value.map((receipt) => (
        <Answer key={receipt.what} receipt={receipt} orders={orders} />
      ))}
    </section>
  );
}

function Answer({ receipt, orders }: { receipt: Receipt; orders: Orders }) {
  const { what, outcome, reason, retry } = receipt;
  useEffect(() => {
    if (receipt.outcome !== "applied") return;
    const timer = setTimeout(() => orders.dismiss(receipt), APPLIED_SHOWN_MS);
    return () => clearTimeout(timer);
  }, [receipt, orders]);
  return (
    <div class={`receipt ${outcome}`}>
      <Icon name={icons[outcome]} />
      <p class="grow">
        <strong>{outcomes[outcome]}:</strong> {what}. {reason}
        {retry && "Try again when the page is live."}
      </p>
      {retry && (
        <button type="button" class="control" onClick={retry}>
          Try again
        </button>
      )}
      <button type="button" class="control quiet" aria-label="Dismiss" onClick={() => orders.dismiss(receipt)}>
        <ConsoleIcon name="close" />
      </button>
    </div>
  );
}
