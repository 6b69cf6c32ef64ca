/** A bar for a count that is also written out beside it. */
export function Gauge({ value, of }: { value: number; of: number }) {
  return (
    <div class="gauge" aria-hidden="true">
      <div style={{ width: `${(100 * value) / Math.max(of, 1)}%` }} />
    </div>
  );
}
