import type { ComponentChildren } from "preact";

/** Fills the page until there is something to show. */
export function Splash({ message, children }: { message: string; children?: ComponentChildren }) {
  return (
    <main class="splash">
      <img src="/icon.svg" alt="" width="56" height="56" />
      <p role="status">{message}</p>
      {children}
    </main>
  );
}
