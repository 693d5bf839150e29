import type { Grid } from "floodstep";
import Layer from "ol/layer/Layer.js";
import type { FrameState } from "ol/Map.js";
import { t } from "../language/t.ts";
import { tell } from "../messages/messages.ts";
import type { Painter } from "./paint/painter.ts";

/** Finer than this costs a phone's battery, and shows nothing more. */
const MOST_PIXEL_RATIO = 2;
/** A device that keeps losing its WebGL context does better without one. */
const MOST_LOSSES = 2;

type Camera = Pick<FrameState, "size" | "pixelRatio" | "extent">;

interface Painters<Content> {
  webgl(): Painter<Content>;
  plain(): Painter<Content>;
}

/** A map layer on the flood's grid. It paints only when its content or the viewpoint has changed. */
export class GridLayer<Content> extends Layer {
  private readonly element = document.createElement("div");
  private painter: Painter<Content>;
  private losses = 0;
  private content?: Content;
  private painted?: Content;
  private viewpoint = "";
  private camera?: Camera;
  private request = 0;

  constructor(
    private readonly grid: Grid,
    name: string,
    private readonly painters: Painters<Content>,
  ) {
    super({ render: (frameState) => this.paint(frameState) });
    this.element.className = `grid-layer ${name}`;
    this.painter = this.createPainter();
  }

  /** Paints by itself: asking the map would draw every feature again with each frame of water. */
  show(content: Content): void {
    this.content = content;
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => this.camera && this.paint(this.camera));
  }

  override disposeInternal(): void {
    cancelAnimationFrame(this.request);
    this.painter.dispose();
    super.disposeInternal();
  }

  private createPainter(): Painter<Content> {
    let painter: Painter<Content> | undefined;
    try {
      if (this.losses <= MOST_LOSSES) painter = this.painters.webgl();
    } catch (error) {
      console.info("Drawing the map without WebGL2.", error);
    }
    painter ??= this.painters.plain();
    // A fresh canvas, because the browser may never restore the old one.
    painter.canvas.addEventListener("webglcontextlost", () => {
      if (this.disposed || painter !== this.painter) return;
      this.losses += 1;
      this.painter.dispose();
      this.painter = this.createPainter();
      const text =
        this.losses > MOST_LOSSES
          ? t`The map is now drawn with less detail. Reload the page to try again.`
          : t`The map has been drawn afresh.`;
      tell({
        topic: "graphics",
        title: t`The device reset its graphics`,
        text: `${text} ${t`The flood is unharmed.`}`,
      });
      this.painted = undefined;
      this.changed();
    });
    this.element.replaceChildren(painter.canvas);
    return painter;
  }

  private paint({ size, pixelRatio, extent }: Camera): HTMLElement {
    this.camera = { size, pixelRatio, extent };
    const { grid, painter, content } = this;
    const viewpoint = `${size} ${pixelRatio} ${extent}`;
    if (!content || !extent || (content === this.painted && viewpoint === this.viewpoint)) return this.element;
    if (content !== this.painted) painter.update(content);
    [this.painted, this.viewpoint] = [content, viewpoint];

    const [west, south, east, north] = extent;
    painter.draw({
      left: (west - grid.west) / grid.cellSize,
      right: (east - grid.west) / grid.cellSize,
      top: (grid.north - north) / grid.cellSize,
      bottom: (grid.north - south) / grid.cellSize,
      pixels: size.map((side) => Math.round(side * Math.min(pixelRatio, MOST_PIXEL_RATIO))),
    });
    return this.element;
  }
}
