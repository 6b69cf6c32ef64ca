import { useState } from "preact/hooks";
import { Icon } from "../design/Icon";
import type { Alert } from "../service/apiTypes";
import { type ConsoleContext, timeOrDay } from "./shared/context";

const SHOWN_AT_FIRST = 3;

/** A stale feed makes every other alert doubtful, and one van matters more than one station. */
const ranks: Record<Alert["kind"], number> = {
  journalFailed: -3,
  journalDamaged: -3,
  brokerDown: -3,
  brokerDenied: -3,
  dispatcherFailed: -2,
  policyFailed: -1,
  clockStepped: -1,
  feedDown: 0,
  feedImplausible: 0,
  feedStuck: 0,
  feedStale: 0,
  cityRefused: 1,
  orderDropped: 1,
  vanSilent: 1,
  vanLate: 2,
  backupFailed: 2,
  certificateExpiring: 2,
  notificationFailed: 2,
  groupEmpty: 3,
  groupFull: 3,
  stationEmpty: 4,
  stationFull: 4,
};

export function Alerts({ context }: { context: ConsoleContext }) {
  const [all, setAll] = useState(false);
  const alerts = context.state.alerts.toSorted(
    (one, other) => ranks[one.kind] - ranks[other.kind] || Date.parse(one.since) - Date.parse(other.since),
  );
  return (
    <section class="alerts" aria-label="Alerts">
      <h2 class="caption" aria-live="polite">
        Alerts{alerts.length > 0 && ` (${alerts.length})`}
      </h2>
      {alerts.length === 0 && (
        <p class="calm card soft">
          <Icon name="check" />
          No alerts. Nothing needs you now.
        </p>
      )}
      <ul>
        {alerts.slice(0, all ? undefined : SHOWN_AT_FIRST).map((alert) => (
          <li key={alert.key}>
            <Entry alert={alert} context={context} />
          </li>
        ))}
      </ul>
      {alerts.length > SHOWN_AT_FIRST && (
        <button type="button" class="control" aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `Show all ${alerts.length}`}
        </button>
      )}
    </section>
  );
}

function Entry({ alert: { kind, since, text, van, station }, context }: { alert: Alert; context: ConsoleContext }) {
  const subject = (van && { van }) || (station && { station }) || null;
  const look = ranks[kind] < ranks.stationEmpty ? "notice danger" : "notice";
  const content = (
    <>
      <Icon name="warning" />
      <span class="grow">
        {text}
        <small>Since {timeOrDay(since, context)}</small>
      </span>
    </>
  );
  if (!subject) return <p class={look}>{content}</p>;
  return (
    <button type="button" class={look} onClick={() => context.select(subject)}>
      {content}
      <Icon name="next" />
    </button>
  );
}
