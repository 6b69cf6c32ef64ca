import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { VanView } from "../../service/apiTypes";
import type { DriverSession } from "../session/DriverSession";
import type { Step } from "../shared/step";
import { strings } from "../words/strings";

export type SheetName = "more" | "skip" | "unplanned" | "end";

export interface SheetProps {
  van: VanView;
  step: Step;
  session: DriverSession;
  open: (sheet: SheetName | null) => void;
}

/** Close lies where the large button was, so a double tap confirms nothing. */
export function Sheet({
  title,
  open,
  children,
}: {
  title: string;
  open: SheetProps["open"];
  children: ComponentChildren;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="sheet" aria-label={title} onClose={() => open(null)}>
      <h2>{title}</h2>
      <div class="choices">{children}</div>
      <button type="button" class="close" onClick={() => dialog.current?.close()}>
        {strings.close}
      </button>
    </dialog>
  );
}
