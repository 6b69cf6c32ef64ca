import { Icon, type IconName } from "../../design/Icon";
import { Stepper } from "./Stepper";

interface Props {
  icon: IconName;
  label: string;
  value: number;
  max: number;
  onChange: (value: number) => void;
}

/** A second count under the large one, with its label beside it. */
export function SmallStepper({ icon, ...stepper }: Props) {
  return (
    <div class="small-stepper">
      <Icon name={icon} />
      <span>{stepper.label}</span>
      <Stepper {...stepper} />
    </div>
  );
}
