// How each kind of feature looks.

import type { Feature } from "floodstep";
import Point from "ol/geom/Point.js";
import { Circle, Fill, RegularShape, Stroke, Style, Text } from "ol/style.js";
import { t } from "../language/t.ts";
import { CLOSED } from "./walls.ts";

/** What the probe says of a thing under the pointer. */
export interface Label extends Pick<Feature, "name" | "status" | "status_parts"> {
  kind: string;
}

interface Look {
  colour: string;
  /** The sign on a point's badge. */
  sign?: string;
  width?: number;
  dashed?: boolean;
  fill?: string;
  /** For kinds that would crowd the map. The pointer still gives their names. */
  unlabelled?: boolean;
}

const [WATER, EARTH, WORKS, INK, POISON] = ["#14609e", "#6b5138", "#1f6f5c", "#2b3640", "#8a1f6e"];

export const BUILDING = { colour: "#8a7466", fill: "#cdb4a366" };

const LOOKS: Record<Feature["kind"], Look> = {
  inflow: { colour: WATER, sign: "+", width: 4 },
  boundary: { colour: WATER, width: 3, dashed: true },
  levee: { colour: EARTH, width: 3 },
  dam: { colour: EARTH, width: 5 },
  breach: { colour: "#b3261e", sign: "!" },
  gate: { colour: WORKS, sign: "G" },
  pump: { colour: WORKS, sign: "P", width: 2, dashed: true },
  culvert: { colour: WORKS, width: 3 },
  bridge: { colour: INK, width: 5 },
  cell: { colour: WORKS, unlabelled: true },
  link: { colour: WORKS, width: 1.5, unlabelled: true },
  inlet: { colour: WORKS, sign: "#", unlabelled: true },
  profile: { colour: "#7a2f8f", dashed: true },
  spill: { colour: POISON, sign: "×" },
  tank: { colour: POISON, sign: "T" },
  building: BUILDING,
  earthwork: { colour: EARTH, dashed: true, fill: "#6b513814" },
  mesh_zone: { colour: INK, dashed: true },
  breakline: { colour: INK, width: 1.5, unlabelled: true },
  land_use: { colour: "#4d6b42", dashed: true },
  rain_zone: { colour: "#4a5c96", dashed: true, fill: "#5b6fa814" },
  initial_water: { colour: WATER, dashed: true, unlabelled: true },
  gauge: { colour: INK },
  section: { colour: INK, width: 2, dashed: true },
  force: { colour: "#7a2f8f", width: 2.5 },
  road: { colour: "#56626d", width: 2, unlabelled: true },
  refuge: { colour: "#12733b", sign: "R", width: 2, fill: "#12733b30" },
  start: { colour: "#12733b", sign: "S" },
};

const WALL: Look = { colour: "#56626d", width: 3, unlabelled: true };

const SURCHARGED = "#c2185b";

const FONT = "system-ui, Roboto, sans-serif";
const LONGEST_LABEL = 28;

function badge({ colour, sign }: Look, { active, points }: Feature): Style {
  const [face, mark] = active || !sign ? [colour, "#fff"] : ["#fff", colour];
  return new Style({
    geometry: new Point(points[0]),
    image: new Circle({
      radius: sign ? 9 : 4.5,
      fill: new Fill({ color: face }),
      stroke: new Stroke({ color: mark, width: 2 }),
      declutterMode: "none",
    }),
    text: new Text({
      text: sign,
      font: `bold 13px ${FONT}`,
      offsetY: 1,
      fill: new Fill({ color: mark }),
      declutterMode: "none",
    }),
    zIndex: 2,
  });
}

/** Labels that would overlap, or overflow their line or area, are left out until the map is zoomed in. */
function label({ colour, sign }: Look, { kind, name, shape }: Feature, across: number): Style {
  const isPlace = shape === "point" || kind === "pump";
  const inwards = shape === "point" && Math.abs(across - 0.5) > 0.4 ? Math.sign(0.5 - across) : 0;
  return new Style({
    text: new Text({
      text: name.length > LONGEST_LABEL ? `${name.slice(0, LONGEST_LABEL)}…` : t(name),
      font: `600 12px ${FONT}`,
      placement: shape === "line" && !isPlace ? "line" : "point",
      textAlign: inwards === 0 ? undefined : inwards > 0 ? "left" : "right",
      offsetX: -8 * inwards,
      offsetY: shape === "polygon" ? 0 : isPlace && sign ? -19 : -13,
      fill: new Fill({ color: colour }),
      stroke: new Stroke({ color: "#fffe", width: 3.5 }),
    }),
    zIndex: isPlace ? 3 : 1,
  });
}

/** From 0, for no flow, by one for each tenfold rise from a litre a second. Its sign is the flow's. */
export function flowClass({ discharge = 0, shape }: Feature): number {
  return shape === "line" ? Math.sign(discharge) * Math.max(0, Math.ceil(Math.log10(Math.abs(discharge)) + 3)) : 0;
}

function arrow(colour: string, [from, to]: Feature["points"], flow: number): Style {
  return new Style({
    geometry: new Point([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2]),
    image: new RegularShape({
      points: 3,
      radius: 4 + Math.abs(flow) / 2,
      scale: [0.8, 1.3],
      rotation: Math.atan2(to[0] - from[0], to[1] - from[1]) + (flow < 0 ? Math.PI : 0),
      fill: new Fill({ color: colour }),
      stroke: new Stroke({ color: "#fff" }),
    }),
    zIndex: 1,
  });
}

/** `across` is its place on the terrain, from 0 in the west to 1. Near a side, a name runs inwards. */
export function stylesOf(feature: Feature, across: number): Style[] {
  const { kind, shape } = feature;
  // The borders of storage cells have a layer of their own.
  if (kind === "cell" && shape === "polygon") return [new Style()];
  const plain = feature.status === CLOSED ? WALL : (LOOKS[kind] ?? { colour: INK });
  const [look, flow] = [feature.surcharged ? { ...plain, colour: SURCHARGED } : plain, flowClass(feature)];
  const { colour, dashed, fill } = look;
  const width = (look.width ?? 1.25) + 0.3 * Math.abs(flow);
  const stroke = new Stroke({ color: colour, width, lineDash: dashed ? [width * 2, width * 2.5] : undefined });
  const styles: Style[] = [];
  if (shape === "line") styles.push(new Style({ stroke: new Stroke({ color: "#fffc", width: width + 2 }) }));
  if (shape !== "point") styles.push(new Style({ stroke, fill: fill ? new Fill({ color: fill }) : undefined }));
  // A pump's badge marks its intake.
  if (shape === "point" || kind === "pump") styles.push(badge(look, feature));
  if (flow !== 0) styles.push(arrow(colour, feature.points, flow));
  if (!look.unlabelled) styles.push(label(look, feature, across));
  return styles;
}
