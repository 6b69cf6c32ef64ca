import { Icon } from "../../design/Icon";
import { strings } from "../words/strings";

interface Props {
  label: string;
  value: number;
  /** Shown in place of the value. */
  text?: string;
  min?: number;
  max: number;
  caption?: string;
  onChange: (value: number) => void;
}

export function Stepper({ label, value, text, min = 0, max, caption, onChange }: Props) {
  const button = (icon: "minus" | "plus", name: string, next: number) => {
    const possible = next >= min && next <= max;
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
        <strong>{text ?? value}</strong> {caption && <small>{caption}</small>}
      </span>
      {button("plus", strings.oneMore(label), value + 1)}
    </div>
  );
}
