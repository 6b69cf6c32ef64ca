import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { VanView } from "../../service/apiTypes";
import type { CityClock } from "../../service/cityClock";
import type { DriverSession } from "../session/DriverSession";
import type { Step } from "../shared/step";
import { strings } from "../words/strings";

export type SheetName = "more" | "skip" | "unplanned" | "start" | "load" | "end";

export interface SheetProps {
  van: VanView;
  step: Step;
  clock: CityClock;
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
      {/* It takes the first focus. A search field would, and the keyboard would then hide the choices. */}
      <h2 tabIndex={-1} autofocus>
        {title}
      </h2>
      <div class="choices">{children}</div>
      <button type="button" class="close" onClick={() => dialog.current?.close()}>
        {strings.close}
      </button>
    </dialog>
  );
}
