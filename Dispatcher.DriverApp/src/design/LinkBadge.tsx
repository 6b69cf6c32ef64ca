import type { LinkState } from "../service/link";
import { Icon } from "./Icon";

export function LinkBadge({ state, words }: { state: LinkState; words: Record<LinkState, string> }) {
  return (
    <span class={`link-badge ${state}`} role="status">
      <Icon name={state === "live" ? "live" : "warning"} />
      {words[state]}
    </span>
  );
}
