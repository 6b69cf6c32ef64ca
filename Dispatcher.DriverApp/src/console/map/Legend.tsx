import { useEffect, useRef } from "preact/hooks";
import type { Fill } from "../fill";
import { darkScheme, drawGlyph } from "./glyph";

export function Legend() {
  return (
    <ul class="legend card" aria-label="Legend">
      <Sample fill="empty" share={0} name="Empty" />
      <Sample fill="low" share={0.2} name="Nearly empty" />
      <Sample fill="balanced" share={0.5} name="Balanced" />
      <Sample fill="high" share={0.8} name="Nearly full" />
      <Sample fill="full" share={1} name="Full" />
      <Sample fill="closed" share={0} name="Out of service" />
      <li>
        <span class="leg" />
        To the next stop
      </li>
      <li>
        <span class="leg later" />
        Later stops
      </li>
    </ul>
  );
}

function Sample({ fill, share, name }: { fill: Fill; share: number; name: string }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const draw = () => canvas.current && drawGlyph(canvas.current, fill, share, 7);
    draw();
    darkScheme.addEventListener("change", draw);
    return () => darkScheme.removeEventListener("change", draw);
  }, [fill, share]);
  return (
    <li>
      <canvas ref={canvas} />
      {name}
    </li>
  );
}
