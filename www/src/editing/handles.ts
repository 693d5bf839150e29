// The selected shape and the one being drawn, over the map. The selected one can be dragged whole, or by its points.

import { effect, signal } from "@preact/signals";
import Collection from "ol/Collection.js";
import OlFeature from "ol/Feature.js";
import { MultiPoint, Point, Polygon, type SimpleGeometry } from "ol/geom.js";
import Modify from "ol/interaction/Modify.js";
import Translate from "ol/interaction/Translate.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorSource from "ol/source/Vector.js";
import { Circle, Fill, Stroke, Style } from "ol/style.js";
import type { List } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { geometryOf } from "../map/feature-layer.ts";
import type { FloodMap } from "../map/flood-map.ts";
import { selector } from "../map/picking.ts";
import { selectedEntry, selection, sketchShape, tryChange } from "./actions.ts";
import { entryAt, type Place, shapeOf, withPoints } from "./shapes.ts";

const ACCENT = "#14609e";

function pointsOf(geometry: SimpleGeometry): number[][] {
  if (geometry instanceof Polygon) return geometry.getCoordinates()[0].slice(0, -1);
  return geometry instanceof Point ? [geometry.getCoordinates()] : (geometry.getCoordinates() as number[][]);
}

const HANDLE = new Circle({
  radius: 7,
  fill: new Fill({ color: "#fff" }),
  stroke: new Stroke({ color: ACCENT, width: 3 }),
});
const STYLES = [
  new Style({ stroke: new Stroke({ color: "#fff", width: 8 }), fill: new Fill({ color: `${ACCENT}26` }) }),
  new Style({ stroke: new Stroke({ color: ACCENT, width: 4 }) }),
  new Style({ image: HANDLE, geometry: (shape) => new MultiPoint(pointsOf(shape.getGeometry() as SimpleGeometry)) }),
];

/** Until the returned function is called, the entries of these `lists` that `mayEdit` allows can be selected. */
export function showHandles(
  view: FloodMap,
  flood: Flood,
  lists: List[],
  mayEdit: (place: Place) => boolean,
): () => void {
  const [shape, features] = [new OlFeature<SimpleGeometry>(), new Collection<OlFeature>()];
  const layer = new VectorLayer({
    source: new VectorSource({ features: [shape] }),
    style: STYLES,
    updateWhileInteracting: true,
  });
  const translate = new Translate({ features, hitTolerance: 8 });
  // A line's middle moves it whole, so only its points are taken here.
  const modify = new Modify({
    features,
    style: new Style(),
    condition: ({ coordinate: [x, y] }) => {
      const geometry = shape.getGeometry();
      return (
        geometry !== undefined &&
        pointsOf(geometry).some((point) => Math.hypot(point[0] - x, point[1] - y) < view.reach)
      );
    },
    pixelTolerance: 14,
  });
  // A refused move puts the shape back.
  const attempts = signal(0);
  async function commit(): Promise<void> {
    const [entry, geometry] = [selectedEntry(flood), shape.getGeometry()];
    const moved = entry && geometry && withPoints(entry, pointsOf(geometry));
    if (moved && String(shapeOf(moved)?.points) !== String(shapeOf(entry)?.points)) await tryChange(flood, moved);
    attempts.value += 1;
  }
  translate.on("translateend", commit);
  modify.on("modifyend", commit);
  const stop = effect(() => {
    void attempts.value;
    const entry = selectedEntry(flood);
    const shown = entry ? shapeOf(entry) : sketchShape();
    features.clear();
    shape.setGeometry(shown && geometryOf(shown));
    if (entry && shown) features.push(shape);
  });
  selector.value = (at) => {
    const [found, had] = [entryAt(flood, lists, at, view.reach), selection.peek()];
    selection.value = found && mayEdit(found) ? found : undefined;
    return Boolean(selection.peek() ?? had);
  };
  layer.setMap(view.map);
  view.map.getInteractions().extend([translate, modify]);
  return () => {
    stop();
    selector.value = undefined;
    layer.setMap(null);
    for (const interaction of [translate, modify]) view.map.removeInteraction(interaction);
  };
}
