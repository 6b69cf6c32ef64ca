import type { Fill } from "../shared/fill";

/** Room around a glyph for its outline, and for the corners of the diamond. */
export const glyphSize = (radius: number) => Math.ceil(radius * 2.6) + 4;

/**
 * Draws a station on a canvas of its own. Shape says what colour says: a hollow diamond is empty, a solid square is
 * full, a cross is out of service, and the rest are circles filled to their level.
 */
export function drawGlyph(canvas: HTMLCanvasElement, fill: Fill, share: number, radius: number) {
  const size = glyphSize(radius);
  canvas.width = Math.round(size * devicePixelRatio);
  canvas.height = canvas.width;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const tokens = getComputedStyle(document.documentElement);
  const colour = tokens.getPropertyValue(`--fill-${fill}`);

  pen.scale(canvas.width / size, canvas.height / size);
  pen.translate(size / 2, size / 2);
  if (fill === "closed") {
    const arm = 0.7 * radius;
    pen.lineWidth = 0.35 * radius;
    pen.strokeStyle = colour;
    pen.stroke(new Path2D(`M${-arm} ${-arm}L${arm} ${arm}M${-arm} ${arm}L${arm} ${-arm}`));
    return;
  }
  if (fill === "empty") pen.rotate(Math.PI / 4);
  const outline = new Path2D();
  if (fill === "empty" || fill === "full") outline.rect(-0.9 * radius, -0.9 * radius, 1.8 * radius, 1.8 * radius);
  else outline.arc(0, 0, radius, 0, 2 * Math.PI);

  pen.fillStyle = tokens.getPropertyValue("--surface");
  pen.fill(outline);
  pen.lineJoin = "round";
  pen.lineWidth = radius * (fill === "empty" ? 0.42 : 0.2);
  pen.strokeStyle = colour;
  pen.fillStyle = colour;
  pen.stroke(outline);
  pen.clip(outline);
  pen.fillRect(-radius, radius * (1 - 2 * share), 2 * radius, 2 * radius * share);
}

/** The dashed ring around a station that is about to run empty or full. */
export function drawHalo(canvas: HTMLCanvasElement, radius: number) {
  const size = glyphSize(radius * 1.5);
  canvas.width = Math.round(size * devicePixelRatio);
  canvas.height = canvas.width;
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const tokens = getComputedStyle(document.documentElement);
  pen.scale(canvas.width / size, canvas.height / size);
  pen.arc(size / 2, size / 2, radius * 1.75, 0, 2 * Math.PI);
  pen.fillStyle = tokens.getPropertyValue("--caution-wash");
  pen.fill();
  pen.strokeStyle = tokens.getPropertyValue("--caution");
  pen.lineWidth = Math.max(radius * 0.15, 1);
  pen.setLineDash([3, 2]);
  pen.stroke();
}

export const darkScheme = matchMedia("(prefers-color-scheme: dark)");
