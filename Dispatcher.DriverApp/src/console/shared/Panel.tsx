import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { ConsoleIcon } from "./ConsoleIcon";

interface Props {
  title: string;
  onClose(): void;
  children: ComponentChildren;
}

function Heading({ title, onClose }: Omit<Props, "children">) {
  return (
    <div class="heading">
      <h2>{title}</h2>
      <button type="button" class="control quiet" aria-label="Close" onClick={onClose}>
        <ConsoleIcon name="close" />
      </button>
    </div>
  );
}

/** The details of a station or a van. It takes the focus, so that the keyboard goes on from here. */
export function Panel({ label, title, onClose, children }: Props & { label: string }) {
  const panel = useRef<HTMLElement>(null);
  useLayoutEffect(() => panel.current?.focus({ preventScroll: true }), []);
  return (
    <section class="panel" ref={panel} tabIndex={-1} aria-label={label}>
      <Heading title={title} onClose={onClose} />
      {children}
    </section>
  );
}

export function Modal({ title, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog class="modal card" ref={dialog} aria-label={title} onClose={onClose}>
      <Heading title={title} onClose={() => dialog.current?.close()} />
      {children}
    </dialog>
  );
}
