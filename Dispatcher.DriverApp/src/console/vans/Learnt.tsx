import type { StateView } from "../../service/apiTypes";
import { countWithNoun, formatNumber } from "../shared/words";

const times = [
  { key: "speedKmh", name: "Driving", unit: "km/h", decimals: 1 },
  { key: "parkingSeconds", name: "Parking", unit: "s", decimals: 0 },
  { key: "secondsPerBike", name: "Each bike", unit: "s", decimals: 0 },
] as const;

/** What the service has learnt from the vans' events and the counts. */
export function Learnt({ learnt }: { learnt: StateView["learnt"] }) {
  const { assumed, inUse, homeMarginPercent, stopsTimed, feedLagSeconds, movesShown } = learnt;
  return (
    <section class="learnt" aria-label="Learnt times">
      <div class="row">
        <h2 class="caption grow">Learnt times</h2>
        <p class="soft">From {countWithNoun(stopsTimed, "stop")}</p>
      </div>
      <dl class="card">
        {times.map(({ key, name, unit, decimals }) => (
          <Figure
            key={key}
            name={name}
            value={`${formatNumber(inUse[key], decimals)} ${unit}`}
            remark={`city.json: ${formatNumber(assumed[key], decimals)}`}
          />
        ))}
        <Figure name="Way home" value={`+${homeMarginPercent}%`} remark="as a margin" />
        <Figure
          name="Feed's lag"
          value={feedLagSeconds === null ? "Not known" : `${feedLagSeconds} s`}
          remark={`from ${countWithNoun(movesShown, "move")}`}
        />
      </dl>
    </section>
  );
}

function Figure({ name, value, remark }: { name: string; value: string; remark: string }) {
  return (
    <div class="learnt-figure">
      <dt>{name}</dt>
      <dd>
        <strong>{value}</strong>
      </dd>
      <dd class="soft">{remark}</dd>
    </div>
  );
}
