import { useEffect, useRef } from "preact/hooks";
import type { Fill } from "../shared/fill";
import { darkScheme, drawGlyph } from "./glyph";

const GLYPH_RADIUS = 7;
const samples: [Fill, number, string][] = [
  ["empty", 0, "Empty"],
  ["low", 0.2, "Low"],
  ["balanced", 0.5, "Balanced"],
  ["high", 0.8, "High"],
  ["full", 1, "Full"],
  ["closed", 0, "Closed"],
];

export function Legend() {
  return (
    <ul class="legend" aria-label="Legend">
      {samples.map(([fill, share, name]) => (
        <li key={fill}>
          <Glyph fill={fill} share={share} />
          {name}
        </li>
      ))}
      <li>
        <span class="halo" />
        Empty or full soon
      </li>
      <li>
        <span class="leg" />
        Route
      </li>
    </ul>
  );
}

/** A station as the map draws it. */
export function Glyph({ fill, share }: { fill: Fill; share: number }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const draw = () => canvas.current && drawGlyph(canvas.current, fill, share, GLYPH_RADIUS);
    draw();
    darkScheme.addEventListener("change", draw);
    return () => darkScheme.removeEventListener("change", draw);
  }, [fill, share]);
  return <canvas class="glyph" ref={canvas} />;
}
