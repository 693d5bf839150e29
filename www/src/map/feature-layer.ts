// The things that a scenario holds, drawn over the water.

import type { Feature } from "floodstep";
import Shape from "ol/Feature.js";
import { LineString, Point, Polygon } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { flowClass, stylesOf } from "./feature-styles.ts";

export function geometryOf({ shape, points }: Pick<Feature, "shape" | "points">) {
  if (shape === "point") return new Point(points[0]);
  return shape === "line" ? new LineString(points) : new Polygon([[...points, points[0]]]);
}

export class FeatureLayer extends VectorLayer {
  private readonly shapes: VectorSource;
  private drawn = new Map<string, Shape>();

  constructor() {
    const source = new VectorSource();
    // A small buffer, so that a feature off the screen leaves no stump of a label on it.
    super({ source, renderBuffer: 12, declutter: true });
    this.shapes = source;
  }

  /** Redraws only the features that look different, since most reports change nothing but a status. */
  show(features: Feature[], [west, , east]: number[]): void {
    const old = this.drawn;
    const added: Shape[] = [];
    this.drawn = new Map();
    for (const [index, feature] of features.entries()) {
      const key = `${index} ${feature.kind} ${feature.name} ${feature.active} ${feature.surcharged} ${flowClass(feature)} ${feature.points.slice(0, 50)} ${feature.points.length}`;
      const shape = old.get(key) ?? new Shape(geometryOf(feature));
      if (!old.delete(key)) {
        shape.setStyle(stylesOf(feature, (feature.points[0][0] - west) / (east - west)));
        added.push(shape);
      }
      shape.set("feature", feature, true);
      this.drawn.set(key, shape);
    }
    if (old.size > 0) this.shapes.removeFeatures([...old.values()]);
    if (added.length > 0) this.shapes.addFeatures(added);
  }

  /** The features within `reach` (m) of a point: points first, then lines, then areas. */
  near([x, y]: number[], reach: number): Feature[] {
    const order = ["point", "line", "polygon"];
    return this.shapes
      .getFeaturesInExtent([x - reach, y - reach, x + reach, y + reach])
      .filter((shape) => {
        const geometry = shape.getGeometry();
        if (geometry instanceof Polygon) return geometry.intersectsCoordinate([x, y]);
        const [nearX, nearY] = geometry?.getClosestPoint([x, y]) ?? [];
        return Math.hypot(nearX - x, nearY - y) <= reach;
      })
      .map((shape): Feature => shape.get("feature"))
      .sort((a, b) => order.indexOf(a.shape) - order.indexOf(b.shape));
  }
}
