/** Fills the page until there is something to show. */
export function Splash({ message }: { message: string }) {
  return (
    <main class="splash">
      <img src="/icon.svg" alt="" width="56" height="56" />
      <p role="status">{message}</p>
    </main>
  );
}
