import { Icon } from "../../design/Icon";
import { strings } from "../words/strings";

interface Props {
  label: string;
  value: number;
  max: number;
  caption?: string;
  onChange: (value: number) => void;
}

export function Stepper({ label, value, max, caption, onChange }: Props) {
  const button = (icon: "minus" | "plus", name: string, next: number) => {
    const possible = next >= 0 && next <= max;
    return (
      <button type="button" aria-label={name} aria-disabled={!possible} onClick={() => possible && onChange(next)}>
        <Icon name={icon} />
      </button>
    );
  };
  return (
    <div class="stepper">
      {button("minus", strings.fewer(label), value - 1)}
      <span class="count">
        <strong>{value}</strong> {caption && <small>{caption}</small>}
      </span>
      {button("plus", strings.oneMore(label), value + 1)}
    </div>
  );
}
