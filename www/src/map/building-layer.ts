// Buildings, of which a town has too many to make an OpenLayers feature of each.

import type { BuildingRow, Feature } from "floodstep";
import { boundingExtent, containsXY, type Extent, intersects } from "ol/extent.js";
import Polygon from "ol/geom/Polygon.js";
import ImageLayer from "ol/layer/Image.js";
import ImageCanvas from "ol/source/ImageCanvas.js";
import { t } from "../language/t.ts";
import { quantity } from "../ui/format.ts";
import { BUILDING, type Label } from "./feature-styles.ts";

/** With more than this in view each is a few pixels wide, and is drawn as a dot of its own size. */
const MOST_OUTLINES = 3000;

/** Dark, so that they stand out from the colours of the water around them. */
export const DAMAGE = {
  some: { label: t`Some damage`, colour: "#b08d57" },
  severe: { label: t`Severe damage`, colour: "#74401f" },
  irreparable: { label: t`Irreparable damage`, colour: "#1d1416" },
};

interface Building {
  feature: Feature;
  extent: Extent;
  worst?: BuildingRow;
}

export function buildingsOf(features: Feature[], rows: BuildingRow[] = []): Building[] {
  return features.map((feature, index) => ({ feature, extent: boundingExtent(feature.points), worst: rows[index] }));
}

export function paintBuildings(
  buildings: Building[],
  view: Extent,
  resolution: number,
  ratio: number,
  [width, height]: number[],
) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  // On the processor: a graphics driver is slow with many small shapes.
  const context = canvas.getContext("2d", { willReadFrequently: true }) as CanvasRenderingContext2D;
  const scale = ratio / resolution;
  const [left, , , top] = view;
  const shown = buildings.filter(({ extent, feature }) => !feature.absent && intersects(extent, view));
  if (shown.length > MOST_OUTLINES) {
    for (const { extent, worst } of shown) {
      context.fillStyle = worst?.class ? DAMAGE[worst.class].colour : `${BUILDING.colour}70`;
      const [west, south, east, north] = extent;
      context.fillRect((west - left) * scale, (top - north) * scale, (east - west) * scale, (north - south) * scale);
    }
    return canvas;
  }
  Object.assign(context, { strokeStyle: BUILDING.colour, lineWidth: ratio });
  for (const { feature, worst } of shown) {
    context.fillStyle = worst?.class ? DAMAGE[worst.class].colour : BUILDING.fill;
    context.beginPath();
    for (const [x, y] of feature.points) context.lineTo((x - left) * scale, (top - y) * scale);
    context.closePath();
    context.fill();
    context.stroke();
  }
  return canvas;
}

/** It is painted again only when the map has come to rest, or a class of damage changes. */
export class BuildingLayer extends ImageLayer<ImageCanvas> {
  private buildings: Building[] = [];

  constructor() {
    super();
    const canvasFunction = (...view: [Extent, number, number, number[], unknown]) =>
      paintBuildings(this.buildings, view[0], view[1], view[2], view[3]);
    this.setSource(new ImageCanvas({ ratio: 1, canvasFunction }));
  }

  show(features: Feature[]): void {
    this.buildings = buildingsOf(features);
    this.setVisible(features.length > 0);
    this.getSource()?.changed();
  }

  showDamage(rows: BuildingRow[]): void {
    const differs = this.buildings.some(({ worst }, index) => worst?.class !== rows[index]?.class);
    for (const [index, building] of this.buildings.entries()) building.worst = rows[index];
    if (differs) this.getSource()?.changed();
  }

  under([x, y]: number[]): Label[] {
    return this.buildings
      .filter(({ extent, feature }) => containsXY(extent, x, y) && new Polygon([feature.points]).containsXY(x, y))
      .map(({ feature, worst }) => {
        if (!worst?.class) return feature;
        const note = worst.beyond_range ? `, ${t`outside the formula's tested range`}` : "";
        return {
          ...feature,
          status: t`${DAMAGE[worst.class].label}, by up to ${quantity(worst.depth_m, "m")} of water${note}`,
        };
      });
  }
}
