import { Icon, type IconName } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import type { News } from "./news";
import { strings } from "./strings";

/** Lies over the header, so that news never pushes a button aside. */
export function Banner({ van, news }: { van: VanView; news: News }) {
  const item = mostPressing(van, news);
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

function mostPressing({ note }: VanView, { refusals, readNote, routeChanged }: News): Item | null {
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
