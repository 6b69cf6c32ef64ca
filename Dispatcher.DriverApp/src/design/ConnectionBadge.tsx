import type { ConnectionState } from "../service/ServiceConnection";
import { Icon } from "./Icon";

export function ConnectionBadge({ state, words }: { state: ConnectionState; words: Record<ConnectionState, string> }) {
  return (
    <span class={`connection-badge ${state}`} role="status">
      <Icon name={state === "live" ? "live" : "warning"} />
      {words[state]}
    </span>
  );
}
