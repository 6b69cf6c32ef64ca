import { Icon, type IconName } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import type { Notices } from "./session/Notices";
import { strings } from "./words/strings";

/** Lies over the header, so that a notice never pushes a button aside. */
export function Banner({ van, notices }: { van: VanView; notices: Notices }) {
  const item = mostUrgent(van, notices);
  return (
    <div role="alert">
      {item && (
        <div class={`banner ${item.icon}`}>
          <Icon name={item.icon} />
          <p>
            <strong>{item.title}</strong> {item.text}
          </p>
          <button type="button" onClick={item.dismiss}>
            {strings.ok}
          </button>
        </div>
      )}
    </div>
  );
}

interface Item {
  icon: IconName;
  title: string;
  text?: string;
  dismiss: () => void;
}

function mostUrgent({ note }: VanView, { refusals, readNote, routeChanged }: Notices): Item | null {
  const [refusal, ...others] = refusals.value;
  if (refusal) {
    const dismiss = () => {
      refusals.value = others;
    };
    return {
      icon: "warning",
      title: strings.refused(strings.action[refusal.type]),
      text: refusal.reason ?? strings.stale,
      dismiss,
    };
  }
  if (note && note.id !== readNote.value) {
    const dismiss = () => {
      readNote.value = note.id;
    };
    return { icon: "note", title: strings.note, text: note.text, dismiss };
  }
  const dismiss = () => {
    routeChanged.value = false;
  };
  return routeChanged.value ? { icon: "swap", title: strings.routeChanged, dismiss } : null;
}
