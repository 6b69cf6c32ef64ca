export function Switch({ label, on, onChange }: { label: string; on: boolean; onChange: (on: boolean) => void }) {
  return (
    <button type="button" class="setting" role="switch" aria-checked={on} onClick={() => onChange(!on)}>
      {label}
      <span class="switch" />
    </button>
  );
}
