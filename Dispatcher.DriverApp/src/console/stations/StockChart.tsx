import type { StationDetail, Time } from "../../service/apiTypes";
import type { CityClock } from "../../service/cityClock";
import { formatNumber } from "../shared/words";

const WIDTH = 340;
const HEIGHT = 150;
const LEFT = 26;
const RIGHT = 334;
const TOP = 18;
const BOTTOM = 130;
const HOUR_MS = 3_600_000;

/** Today's stock as steps, then the forecast inside its range, with a mark for each planned visit. */
export function StockChart({ detail, now, clock }: { detail: StationDetail; now: Time | null; clock: CityClock }) {
  const { today, forecast, visits, capacity } = detail;
  if (!now) return <p class="soft">Nothing to draw yet. The chart starts with the first message from a station.</p>;
  const present = forecast[0] && Date.parse(forecast[0].at) < Date.parse(now) ? forecast[0].at : now;
  const start = Math.min(Date.parse(today[0]?.at ?? present), Date.parse(present) - HOUR_MS);
  const end = Date.parse(forecast.at(-1)?.at ?? present);
  const maxBikes = Math.max(capacity, detail.bikes, 1, ...today.map(({ bikes }) => bikes));
  const xOf = (at: Time) => LEFT + ((RIGHT - LEFT) * (Date.parse(at) - start)) / (end - start);
  const yOf = (bikes: number) => BOTTOM - ((BOTTOM - TOP) * bikes) / maxBikes;
  const ahead = [{ at: present, mean: detail.bikes, low: detail.bikes, high: detail.bikes }, ...forecast];
  const line = (key: "mean" | "low" | "high") => ahead.map((point) => `${xOf(point.at)},${yOf(point[key])}`);
  const steps = today.map(({ at, bikes }, index) =>
    index ? `H${xOf(at)}V${yOf(bikes)}` : `M${xOf(at)} ${yOf(bikes)}`,
  );
  const soon = forecast.find(({ at }) => Date.parse(at) - Date.parse(present) >= HOUR_MS) ?? forecast.at(-1);
  return (
    <figure class="chart">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="Bikes today, and the forecast with its range">
        {[...new Set([0, Math.round(capacity / 2), capacity])].map((bikes) => (
          <g key={bikes}>
            <path class="rule" d={`M${LEFT} ${yOf(bikes)}H${RIGHT}`} />
            <text x={LEFT - 6} y={yOf(bikes) + 4} text-anchor="end">
              {bikes}
            </text>
          </g>
        ))}
        {wholeHours(start, end, clock).map((at) => (
          <text key={at} x={Math.min(xOf(at), RIGHT - 12)} y={HEIGHT - 3} text-anchor="middle">
            {clock.time(at)}
          </text>
        ))}
        <polygon class="range" points={[...line("high"), ...line("low").reverse()].join(" ")} />
        <polyline class="mean" points={line("mean").join(" ")} />
        {steps.length > 0 && <path class="stock" d={`${steps.join("")}H${xOf(present)}V${yOf(detail.bikes)}`} />}
        <path class="rule now" d={`M${xOf(present)} ${TOP - 4}V${BOTTOM}`} />
        <text x={Math.min(xOf(present), RIGHT - 8)} y={TOP - 8} text-anchor="middle">
          now
        </text>
        {visits
          .filter(({ arriveAt }) => Date.parse(arriveAt) <= end)
          .map(({ van, arriveAt }) => (
            <path key={`${van} ${arriveAt}`} class="visit" d={`M${xOf(arriveAt)} ${BOTTOM - 9}l5 9h-10z`} />
          ))}
      </svg>
      <figcaption class="soft">
        <span class="key stock">Today</span>
        <span class="key mean">Forecast</span>
        <span class="key range">Range</span>
        <span class="key visit">Visit</span>
        {soon && (
          <p>
            Expected at {clock.time(soon.at)}: <strong>{formatNumber(soon.mean)}</strong>
            {soon.low < soon.high && `, likely ${formatNumber(soon.low)} to ${formatNumber(soon.high)}`}
          </p>
        )}
      </figcaption>
    </figure>
  );
}

/** Up to five of the city's whole hours, which in some zones are not those of UTC. */
function wholeHours(start: number, end: number, clock: CityClock): Time[] {
  const minutes = Number(clock.time(new Date(start).toISOString()).slice(-2));
  const first = Math.floor(start / 60_000) * 60_000 + ((60 - minutes) % 60) * 60_000;
  const step = Math.ceil((end - start) / HOUR_MS / 5) * HOUR_MS;
  const count = Math.floor((end - first) / step) + 1;
  return Array.from({ length: count }, (_, index) => new Date(first + index * step).toISOString());
}
