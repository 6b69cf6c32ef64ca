import { DomUtil, Layer, type Map as LeafletMap, type Point, type ZoomAnimEvent } from "leaflet";
import type { Station } from "../../service/apiTypes";
import type { Fill, Stock } from "../shared/fill";
import { darkScheme, drawGlyph, drawHalo, glyphSize } from "./glyph";

/** Stations that need a van are drawn last, on top. */
const DRAWING_ORDER: Fill[] = ["closed", "balanced", "high", "low", "full", "empty"];
const LEVELS = 10;
const SLACK_PX = 48;

/** All stations on one canvas, copied from a few cached glyphs, so that thousands cost one element. */
export class StationLayer extends Layer {
  private readonly canvas = DomUtil.create("canvas", "stations leaflet-zoom-animated");
  private readonly glyphs = new Map<string, HTMLCanvasElement>();
  private stocks: Stock[] = [];
  private points: Point[] = [];
  private frame = 0;

  constructor(
    private readonly map: LeafletMap,
    private readonly stations: Station[],
  ) {
    super();
  }

  override onAdd() {
    const pane = this.map.createPane("stations");
    // Above the routes, below the vans.
    pane.style.zIndex = "450";
    pane.append(this.canvas);
    this.map
      .on("moveend zoom resize viewreset", this.redraw)
      .on("move", this.fillEdges)
      .on("zoomanim", this.followZoom);
    darkScheme.addEventListener("change", this.recolour);
    return this;
  }

  override onRemove() {
    cancelAnimationFrame(this.frame);
    this.map
      .off("moveend zoom resize viewreset", this.redraw)
      .off("move", this.fillEdges)
      .off("zoomanim", this.followZoom);
    darkScheme.removeEventListener("change", this.recolour);
    this.canvas.remove();
    return this;
  }

  show(stocks: Stock[]) {
    this.stocks = stocks;
    this.redraw();
  }

  /** The index of the station nearest to a point of the map's container, if one is within reach. */
  nearest(point: Point, reach: number): number | null {
    let best: number | null = null;
    let bestDistance = reach;
    this.points.forEach((candidate, index) => {
      const distance = candidate.distanceTo(point);
      if (distance >= bestDistance) return;
      best = index;
      bestDistance = distance;
    });
    return best;
  }

  private readonly recolour = () => {
    this.glyphs.clear();
    this.redraw();
  };

  private readonly redraw = () => {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.draw();
    });
  };

  /** The last drawing slides with a dragged map, and is renewed only when a gap opens at its edge. */
  private readonly fillEdges = () => {
    const slid = this.map.layerPointToContainerPoint(DomUtil.getPosition(this.canvas));
    if (slid.distanceTo([0, 0]) > SLACK_PX) this.redraw();
  };

  /** Stretches the last drawing while Leaflet animates a zoom. */
  private readonly followZoom = ({ center, zoom }: ZoomAnimEvent) => {
    const { map } = this;
    const corner = map.project(map.containerPointToLatLng([0, 0]), zoom);
    const shift = corner.subtract(map.project(center, zoom)).add(map.getSize().divideBy(2));
    DomUtil.setTransform(this.canvas, map.containerPointToLayerPoint(shift), map.getZoomScale(zoom, map.getZoom()));
  };

  private draw() {
    const { map, canvas } = this;
    const { x: width, y: height } = map.getSize();
    const pixelWidth = Math.round(width * devicePixelRatio);
    const pixelHeight = Math.round(height * devicePixelRatio);
    if (canvas.width !== pixelWidth || canvas.height !== pixelHeight) {
      canvas.width = pixelWidth;
      canvas.height = pixelHeight;
    }
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    DomUtil.setPosition(canvas, map.containerPointToLayerPoint([0, 0]));
    const pen = canvas.getContext("2d");
    if (!pen) return;
    pen.clearRect(0, 0, pixelWidth, pixelHeight);

    this.points = this.stations.map(({ lat, lon }) => map.latLngToContainerPoint([lat, lon]));
    const inView = this.points.filter(({ x, y }) => x >= 0 && y >= 0 && x <= width && y <= height).length;
    // Glyphs shrink as the view gets crowded.
    const radius = Math.round(Math.min(Math.max(Math.sqrt((width * height) / (inView + 1)) / 7, 3), 10));
    const half = glyphSize(radius) / 2;
    const drawEach = (pick: (stock: Stock) => HTMLCanvasElement | null) =>
      this.points.forEach(({ x, y }, index) => {
        const stock = this.stocks[index];
        const visible = x >= -half && y >= -half && x <= width + half && y <= height + half;
        const glyph = stock && visible && pick(stock);
        if (!glyph) return;
        const corner = (at: number) => Math.round(at * devicePixelRatio - glyph.width / 2);
        pen.drawImage(glyph, corner(x), corner(y));
      });
    drawEach(({ soon }) => (soon ? this.cached(`halo ${radius}`, (halo) => drawHalo(halo, radius)) : null));
    for (const fill of DRAWING_ORDER) drawEach((stock) => (stock.fill === fill ? this.glyph(stock, radius) : null));
  }

  private glyph({ fill, share }: Stock, radius: number): HTMLCanvasElement {
    const level = Math.round(share * LEVELS);
    return this.cached(`${fill} ${level} ${radius}`, (glyph) => drawGlyph(glyph, fill, level / LEVELS, radius));
  }

  private cached(name: string, draw: (glyph: HTMLCanvasElement) => void): HTMLCanvasElement {
    const key = `${name} ${devicePixelRatio}`;
    let glyph = this.glyphs.get(key);
    if (!glyph) {
      glyph = document.createElement("canvas");
      draw(glyph);
      this.glyphs.set(key, glyph);
    }
    return glyph;
  }
}
