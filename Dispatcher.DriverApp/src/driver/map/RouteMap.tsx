import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { MapCredit } from "../../design/MapCredit";
import type { Fleet, Position, Stop, VanView } from "../../service/apiTypes";
import { ownPosition } from "../device/position";
import { jobAt } from "../shared/job";
import type { Step } from "../shared/step";
import { placeName, strings } from "../words/strings";
import { frameAround } from "./frame";

const MAX_STOPS = 8;
const SMALLEST_SIDE = 100;

/** The route at a glance. It neither pans nor zooms, so a swipe over it scrolls the page. */
export function RouteMap({ van, step, fleet }: { van: VanView; step: Step; fleet: Fleet }) {
  const box = useRef<HTMLDivElement>(null);
  const [[width, height], setSize] = useState<[number, number]>([SMALLEST_SIDE, SMALLEST_SIDE]);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry)
        setSize([Math.max(entry.contentRect.width, SMALLEST_SIDE), Math.max(entry.contentRect.height, SMALLEST_SIDE)]);
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  // While the van drives, `here` is where it heads; with no position, it is drawn where it last stood.
  const lastStood = useRef<Position | null>(null);
  if (van.phase !== "driving") lastStood.current = van.here;
  const own = ownPosition.value ?? (van.phase === "driving" ? van.position : null) ?? lastStood.current;

  const stops = [...(step.stop ? [step.stop] : []), ...step.later].slice(0, MAX_STOPS);
  const route: Position[] = [...(own ? [own] : []), ...stops];
  const frame = frameAround(route.length > 0 ? route : [fleet.depot], width, height);
  const scale = frame.scale();
  const at = (place: Position) => `${frame.pixel(place).x},${frame.pixel(place).y}`;
  const marker = (stop: Stop, index: number) => (
    <g
      key={index}
      class={`stop ${index === 0 && step.stop ? "first" : ""} ${jobAt(stop).task}`}
      transform={`translate(${at(stop)})`}
    >
      <circle r="14" />
      <text y="5">{index + 1}</text>
    </g>
  );

  return (
    <section class="card route-map" aria-label={strings.map}>
      <div ref={box}>
        <svg viewBox={`0 0 ${width} ${height}`} aria-hidden="true">
          {fleet.tiles &&
            width > SMALLEST_SIDE &&
            frame
              .tiles(fleet.tiles.url)
              .map((tile) => (
                <image key={tile.href} {...tile} onLoad={(event) => event.currentTarget.classList.add("loaded")} />
              ))}
          <polyline class="later-legs" points={route.map(at).join(" ")} />
          {own && step.stop && <polyline points={`${at(own)} ${at(step.stop)}`} />}
          {stops.map(marker).reverse()}
          {step.stop && <Name stop={step.stop} {...frame.pixel(step.stop)} width={width} />}
          {own && <path class="own" transform={`translate(${at(own)})`} d="M0 0-11-26 0-20 11-26z" />}
          <g class="scale" transform={`translate(12,${height - 12})`}>
            <path d={`M0-5V0H${scale.pixels}V-5`} />
            <text x="5" y="-6">
              {scale.label}
            </text>
          </g>
        </svg>
      </div>
      <p class="soft">
        {strings.mapKey} {fleet.tiles && <MapCredit text={fleet.tiles.attribution} />}
      </p>
    </section>
  );
}

/** Written towards the middle, where there is room. */
function Name({ stop, x, y, width }: { stop: Stop; x: number; y: number; width: number }) {
  const onRight = x > width / 2;
  return (
    <text class="stop-name" x={x + (onRight ? -20 : 20)} y={y + 5} text-anchor={onRight ? "end" : "start"}>
      {placeName(stop.place, stop.name)}
    </text>
  );
}
