import type { Signal } from "@preact/signals";
import { Icon, type IconName } from "../../design/Icon";
import { driverPage } from "../../service/addresses";
import { soundOn } from "../device/chime";
import { positionRefused, sharingPosition } from "../device/position";
import { fleet } from "../session/api";
import { Switch } from "../shared/Switch";
import { language, languages, strings } from "../words/strings";
import { Sheet, type SheetProps } from "./Sheet";

export function MoreSheet({ van, step: { main, stop }, session, open }: SheetProps) {
  const onDuty = van.phase !== "offDuty" && !van.simulated;
  const betweenStops = onDuty && (van.phase === "waiting" || van.phase === "driving");
  // A van that breaks off its drive has not reached the place that it heads for.
  const breakPlace = van.phase === "driving" ? van.origin : van.place;

  const choice = (icon: IconName, label: string, enabled: boolean, act: () => void) => (
    <button
      type="button"
      aria-disabled={!enabled}
      onClick={() => {
        if (!enabled) return;
        open(null);
        act();
      }}
    >
      <Icon name={icon} />
      {label}
    </button>
  );

  return (
    <Sheet title={strings.more} open={open}>
      <div class="pairs">
        {main === "shiftEnded" && van.phase === "working"
          ? choice("check", strings.action.finished, onDuty, () => session.tap({ type: "finished", broken: 0 }))
          : choice("check", strings.action.arrived, betweenStops && (main === "departed" || main === "skipped"), () =>
              session.tap({ type: "arrived", place: stop?.place ?? van.place }),
            )}
        {choice("pin", strings.unplanned, betweenStops || (onDuty && main === "finished"), () => open("unplanned"))}
        {choice("rest", strings.action.breakStarted, betweenStops, () =>
          session.tap({ type: "breakStarted", place: breakPlace }),
        )}
        {choice("home", strings.action.shiftEnded, onDuty, () => open("end"))}
      </div>
      {fleet.value?.demo && choice("van", strings.handBack, !van.simulated, () => session.takeOver({ byHand: false }))}
      <Setting label={strings.sharePosition} value={sharingPosition} />
      {positionRefused.value && <p class="notice">{strings.positionRefused}</p>}
      <Setting label={strings.sound} value={soundOn} />
      <label class="setting">
        {strings.language}
        <select
          value={language.value}
          onChange={(event) => {
            language.value = event.currentTarget.value;
          }}
        >
          {Object.entries(languages).map(([code, { name }]) => (
            <option key={code} value={code} lang={code}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <a class="setting" href={driverPage()}>
        {strings.changeVan}
        <Icon name="next" />
      </a>
    </Sheet>
  );
}

function Setting({ label, value }: { label: string; value: Signal<boolean> }) {
  const change = (on: boolean) => {
    value.value = on;
  };
  return <Switch label={label} on={value.value} onChange={change} />;
}
