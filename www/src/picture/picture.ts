// A still of the whole map, for a report, a comparison, a video or a file.

import type { BuildingRow, Feature, Simulation } from "floodstep";
import { toContext } from "ol/render.js";
import { graphics } from "../flood/device.ts";
import { type Frame, type Ground, readGround } from "../flood/frame.ts";
import { buildingsOf, paintBuildings } from "../map/building-layer.ts";
import { geometryOf } from "../map/feature-layer.ts";
import { stylesOf } from "../map/feature-styles.ts";
import { extentOf } from "../map/flood-map.ts";
import type { Painter } from "../map/paint/painter.ts";
import { plainGround, plainWater } from "../map/paint/plain.ts";
import { webglGround, webglWater } from "../map/paint/webgl.ts";
import type { Point } from "../map/picking.ts";
import { walledEdges } from "../map/walls.ts";

/** Nothing thins the names out here, so with more features than this they are left off. */
const MOST_NAMES = 25;

function either<Content>(webgl: () => Painter<Content>, plain: () => Painter<Content>): Painter<Content> {
  try {
    return graphics() === "none" ? plain() : webgl();
  } catch {
    return plain();
  }
}

export function newCanvas(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement("canvas"), { width, height }).getContext(
    "2d",
  ) as CanvasRenderingContext2D;
}

export class MapPicture {
  readonly size: [width: number, height: number];
  private readonly below: CanvasRenderingContext2D;
  private readonly above: CanvasRenderingContext2D;
  private readonly water: Painter<Frame>;

  /** It fits within `longest` pixels across, and three quarters of that down. Lines and names grow by `ratio`. */
  static async of(sim: Simulation, longest: number, ratio = 1, hasNames = true): Promise<MapPicture> {
    const features = (await sim.features()).map((feature) => (hasNames ? feature : { ...feature, name: "" }));
    return new MapPicture(sim, await readGround(sim), features, await sim.buildings(), longest, ratio);
  }

  private constructor(
    private readonly sim: Simulation,
    ground: Ground,
    features: Feature[],
    damage: BuildingRow[],
    longest: number,
    ratio: number,
  ) {
    const { width, height, cellSize, west, north } = sim.grid;
    const scale = Math.min(longest / width, (0.75 * longest) / height);
    this.size = [width, height].map((cells) => Math.max(2, 2 * Math.round((cells * scale) / 2))) as Point;
    const pixels = this.size[0] * this.size[1];
    [this.below, this.above] = [newCanvas(...this.size), newCanvas(...this.size)];

    const land = either(
      () => webglGround(sim, true),
      () => plainGround(sim, pixels),
    );
    this.paint(land, ground, this.below);
    land.dispose();
    this.water = either(
      () => webglWater(sim, ground, true),
      () => plainWater(sim, pixels),
    );

    const resolution = (width * cellSize * ratio) / this.size[0];
    const buildings = buildingsOf(
      features.filter(({ kind }) => kind === "building"),
      damage,
    );
    this.above.drawImage(paintBuildings(buildings, extentOf(sim.grid), resolution, ratio, this.size), 0, 0);
    const others = [...walledEdges(sim), ...features.filter(({ kind }) => kind !== "building")];
    const isInside = (points: Point[]) =>
      points.length === 1 || points.some(([x]) => x > 1 && x < this.size[0] / ratio - 1);
    const pen = toContext(this.above, { pixelRatio: ratio });
    for (const feature of others) {
      const points = feature.points.map(([x, y]): Point => [(x - west) / resolution, (north - y) / resolution]);
      const isNamed = others.length <= MOST_NAMES && feature.shape !== "polygon" && isInside(points);
      const placed = { ...feature, points, name: isNamed ? feature.name : "" };
      for (const style of stylesOf(placed, (points[0][0] * ratio) / this.size[0])) {
        pen.setStyle(style);
        pen.drawGeometry((style.getGeometry() as ReturnType<typeof geometryOf>) ?? geometryOf(placed));
      }
    }
  }

  /** Without a `frame` the ground is dry. */
  draw(frame?: Frame): HTMLCanvasElement {
    const context = newCanvas(...this.size);
    context.drawImage(this.below.canvas, 0, 0);
    if (frame) this.paint(this.water, frame, context);
    context.drawImage(this.above.canvas, 0, 0);
    return context.canvas;
  }

  dispose(): void {
    this.water.dispose();
  }

  private paint<Content>(painter: Painter<Content>, content: Content, on: CanvasRenderingContext2D): void {
    const { width, height } = this.sim.grid;
    painter.update(content);
    painter.draw({ left: 0, top: 0, right: width, bottom: height, pixels: this.size });
    on.drawImage(painter.canvas, 0, 0);
  }
}
