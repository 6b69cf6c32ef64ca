import { Icon, type IconName } from "../design/Icon";
import type { VanView } from "../service/apiTypes";
import type { DriverSession } from "./session/DriverSession";
import type { Notices } from "./session/Notices";
import type { RouteChange } from "./session/routeChange";
import { describeJob } from "./shared/job";
import type { SheetName } from "./sheets/Sheet";
import { placeName, strings } from "./words/strings";

interface Props {
  van: VanView;
  session: DriverSession;
  open: (sheet: SheetName) => void;
}

interface Item {
  icon: IconName;
  title: string;
  text?: string;
  /** A way to put it right, beside OK. */
  fix?: { label: string; act: () => void };
  dismiss: () => void;
}

/** Lies over the header, so that a notice never pushes a button aside. */
export function Banner(props: Props) {
  const { van, session } = props;
  const item =
    refusalItem(props) ??
    lostCountItem(props) ??
    noteItem(van, session.notices) ??
    replacedLoadItem(van, session.notices) ??
    routeChangeItem(session.notices);
  function fix() {
    item?.fix?.act();
    item?.dismiss();
  }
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
          {item.fix && (
            <button type="button" class="fix" onClick={fix}>
              {item.fix.label}
            </button>
          )}
        </div>
      )}
    </div>
  );
}

const correctLoad = (open: Props["open"]) => ({ label: strings.action.corrected, act: () => open("load") });

function refusalItem({ van, session: { notices }, open }: Props): Item | null {
  const [refusal, ...others] = notices.refusals.value;
  if (!refusal) return null;
  const dismiss = () => {
    notices.refusals.value = others;
  };
  const item: Item = { icon: "warning", title: strings.refused(strings.action[refusal.type]), dismiss };
  if (refusal.reason || refusal.load === undefined || refusal.load === van.load)
    return { ...item, text: refusal.reason ?? strings.stale };
  return { ...item, text: strings.twoLoads(refusal.load, van.load), fix: correctLoad(open) };
}

function lostCountItem({ van, session, open }: Props): Item | null {
  const lost = session.notices.lostCount.value;
  if (!lost) return null;
  const useOwnCount = { label: strings.useMyCount, act: () => session.replaceCount(lost) };
  return {
    icon: "warning",
    title: strings.finishedElsewhere(placeName(lost.before.place, lost.before.here.name)),
    text: strings.twoLoads(lost.finished.load, van.load),
    fix: session.canReplaceCount(lost) ? useOwnCount : correctLoad(open),
    dismiss: () => {
      session.notices.lostCount.value = null;
    },
  };
}

function noteItem({ note }: VanView, { readNote }: Notices): Item | null {
  if (!note || note.id === readNote.value) return null;
  const dismiss = () => {
    readNote.value = note.id;
  };
  return { icon: "note", title: strings.note, text: note.text, dismiss };
}

function replacedLoadItem(van: VanView, { replacedLoad }: Notices): Item | null {
  if (replacedLoad.value === null) return null;
  const dismiss = () => {
    replacedLoad.value = null;
  };
  return { icon: "van", title: strings.loadChanged, text: strings.newLoad(van.load, replacedLoad.value), dismiss };
}

function routeChangeItem({ routeChange }: Notices): Item | null {
  const change = routeChange.value;
  if (!change) return null;
  const dismiss = () => {
    routeChange.value = null;
  };
  return { icon: "swap", ...describeChange(change), dismiss };
}

function describeChange(change: RouteChange): Pick<Item, "title" | "text"> {
  if (change.kind === "newCount")
    return { title: describeJob(change.stop), text: strings.was(describeJob(change.was)) };
  const text = change.kind === "newStop" ? placeName(change.stop.place, change.stop.name) : undefined;
  return { title: strings.routeChange[change.kind], text };
}
