// People and vehicles, the spot that is being explored, and the way out from it.

import type { CriterionInfo, ObjectRow, ObjectState, Route } from "floodstep";
import Shape from "ol/Feature.js";
import { LineString, Point } from "ol/geom.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Icon, Stroke, Style } from "ol/style.js";
import { t } from "../language/t.ts";
import { clock, quantity } from "../ui/format.ts";
import { type IconName, iconOf, PATHS } from "../ui/Icon.tsx";
import type { Label } from "./feature-styles.ts";

export const STATES: Record<ObjectState, string> = {
  standing: t`Still standing`,
  carried: t`Being carried`,
  grounded: t`Swept, then aground`,
  stopped: t`Swept against something`,
  gone: t`Swept off the map`,
};

const ROUTE = [
  new Style({ stroke: new Stroke({ color: "#fff", width: 7 }) }),
  new Style({ stroke: new Stroke({ color: "#12733b", width: 4 }) }),
];
const RING = [
  ["#fff", 6],
  ["#1d2831", 3],
].map(([color, width]) => {
  const stroke = new Stroke({ color: String(color), width: Number(width) });
  return new Style({ image: new Circle({ radius: 9, stroke }), zIndex: 3 });
});

const badges = new Map<string, Style>();

/** Upright on white while it stands; tipped over on black once it has given way. */
function badge(icon: IconName, stands: boolean): Style {
  const key = `${icon} ${stands}`;
  const known = badges.get(key);
  if (known) return known;
  const img = Object.assign(document.createElement("canvas"), { width: 72, height: 72 });
  const context = img.getContext("2d") as CanvasRenderingContext2D;
  const [fillStyle, strokeStyle] = stands ? ["#fff", "#1d2831"] : ["#1d2831", "#fff"];
  Object.assign(context, { fillStyle, strokeStyle, lineWidth: 2, lineCap: "round", lineJoin: "round" });
  context.setTransform(2, 0, 0, 2, 36, 36);
  context.arc(0, 0, 16, 0, 2 * Math.PI);
  context.fill();
  context.stroke();
  context.rotate(stands ? 0 : 0.7);
  context.translate(-12, icon === "adult" ? -12 : -14.5);
  context.stroke(new Path2D(PATHS[icon]));
  const style = new Style({ image: new Icon({ img, scale: 0.32 }), zIndex: stands ? 1 : 2 });
  badges.set(key, style);
  return style;
}

export class ImpactLayer extends VectorLayer {
  private readonly shapes: VectorSource;
  private readonly spot = new Shape();
  private readonly way = new Shape();
  private readonly markers: Shape<Point>[] = [];
  private objects: ObjectRow[] = [];

  constructor(private readonly criteria: CriterionInfo[]) {
    const source = new VectorSource({ useSpatialIndex: false });
    super({ source });
    this.shapes = source;
    this.spot.setStyle(RING);
    this.way.setStyle(ROUTE);
    source.addFeatures([this.way, this.spot]);
  }

  showSpot(at?: number[], route?: Route): void {
    this.spot.setGeometry(at && new Point(at));
    this.way.setGeometry(at && route?.points && new LineString(route.points.map(([x, y]) => [x, y])));
  }

  showObjects(rows: ObjectRow[]): void {
    const icons = new Map(this.criteria.map((criterion) => [criterion.name, iconOf(criterion)]));
    this.objects = rows.filter(({ state }) => state !== "gone");
    this.shapes.removeFeatures(this.markers.splice(this.objects.length));
    for (const [index, { at, subject, state }] of this.objects.entries()) {
      if (!this.markers[index]) {
        this.markers[index] = new Shape(new Point(at));
        this.shapes.addFeature(this.markers[index]);
      }
      const [marker, style] = [this.markers[index], badge(icons.get(subject) ?? "adult", state === "standing")];
      const [x, y] = marker.getGeometry()?.getCoordinates() ?? [];
      if (x !== at[0] || y !== at[1]) marker.getGeometry()?.setCoordinates(at);
      if (marker.getStyle() !== style) marker.setStyle(style);
    }
  }

  near([x, y]: number[], reach: number): Label[] {
    return this.objects
      .filter(({ at }) => Math.hypot(at[0] - x, at[1] - y) <= reach)
      .map(({ object, subject, state, swept_s, distance_m }) => {
        const story = swept_s === undefined ? "" : t`: ${quantity(distance_m, "m")} since ${clock(swept_s)}`;
        return { kind: subject, name: object, status: STATES[state] + story };
      });
  }
}
