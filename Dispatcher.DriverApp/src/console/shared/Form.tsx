import type { ComponentChildren } from "preact";

interface Props {
  action: string;
  primary?: boolean;
  onSend(field: (name: string) => string): void;
  children: ComponentChildren;
}

/** Fields and their button. The fields hold their own values, so a state that arrives never disturbs the typing. */
export function Form({ action, primary, onSend, children }: Props) {
  return (
    <form
      class="fields"
      onSubmit={(event) => {
        event.preventDefault();
        const fields = new FormData(event.currentTarget);
        onSend((name) => String(fields.get(name) ?? ""));
      }}
    >
      {children}
      <button type="submit" class={primary ? "control primary" : "control"}>
        {action}
      </button>
    </form>
  );
}
