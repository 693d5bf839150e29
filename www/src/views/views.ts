// What the map can show, and which of the engine's layers each view needs.

import { signal } from "@preact/signals";
import type { CriterionInfo, Grid, LandClass, LayerInfo, Simulation } from "floodstep";
import type { Frame } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { figure, quantity } from "../ui/format.ts";
import { shownUnit } from "../ui/units.ts";
import { carriedView, layerTitle } from "./carried.ts";
import { DEPTH, dangerScale, fittedScale, landScale, type Scale, SPEED, sampledRange, waysOutScale } from "./scales.ts";

export interface Choice {
  topic: "depth" | "speed" | "danger" | "more";
  /** The criterion, for danger. */
  subject: string;
  /** The worst so far, in place of the present. */
  worst: boolean;
  /** The further layer, for "more". */
  layer: string;
}

export interface View {
  topic: Choice["topic"];
  layer: string;
  /** The layer of depths that hides dry ground and thin films. */
  depths?: string;
  /** Where there are no such depths, smaller values than this are not drawn. */
  least?: number;
  /** Whether the run records this view's worst so far. */
  hasWorst?: boolean;
  title: string;
  unit: string;
  /** Fitted to each frame if absent. */
  scale?: Scale;
  criterion?: CriterionInfo;
  /** What the values stand for, if they are codes. */
  classes?: LandClass[];
  /** A snapshot's time (s). It is blank until then. */
  takenAt?: number;
}

/** The views that have a past and a worst. */
export const MAIN_TOPICS: { value: Choice["topic"]; label: string }[] = [
  { value: "danger", label: t`Danger` },
  { value: "depth", label: t`Depth` },
  { value: "speed", label: t`Speed` },
];

export const USUAL = ["adult", "child", "car", "suv"];
export const choice = signal<Choice>({ topic: "danger", subject: "child", worst: false, layer: "arrival_time" });

export function choose(change: Partial<Choice>): void {
  choice.value = { ...choice.value, ...change };
}

/** Such as "Child". */
export function shortName({ label }: CriterionInfo): string {
  const name = label.replace(/^an? /i, "");
  return t(name.charAt(0).toUpperCase() + name.slice(1));
}

/** Such as "a child". */
export function inSentence({ label }: CriterionInfo): string {
  return /^An? /.test(label) ? t(label).replace(/^./, (first) => first.toLowerCase()) : t(label);
}

/** The criterion of this name; or the child, if this run lacks it, or keeps too little of the past to map it. */
export function criterionOf(name: string, { criteria, layers }: Simulation, evenUnmapped = false): CriterionInfo {
  const keeps = (layer: string) => layers.some((known) => known.name === layer);
  const isMapped = ({ needs }: CriterionInfo) =>
    !needs || keeps(needs === "duration" ? "wet_duration" : `max_hazard_${name}`);
  const [found, child] = [name, "child"].map((wanted) => criteria.find((known) => known.name === wanted));
  return (found && (evenUnmapped || isMapped(found)) ? found : child) as CriterionInfo;
}

/** What must be said beside a result for this water, if anything. */
export function rangeNote({ tested, caveat }: CriterionInfo, depth: number, speed: number): string {
  const isOutside =
    tested && depth > 0 && (depth < tested.depth_m[0] || depth > tested.depth_m[1] || speed > tested.speed_m_s);
  const range =
    isOutside &&
    t`Outside the formula's tested range: ${figure(tested.depth_m[0] / shownUnit("m")[1])} to ${quantity(tested.depth_m[1], "m")}, to ${quantity(tested.speed_m_s, "m/s")}.`;
  return [range, caveat && t(caveat)].filter(Boolean).join(" ");
}

/** The layers that the main views do not show. */
export function furtherLayers(layers: LayerInfo[]): LayerInfo[] {
  return layers.filter(({ name }) => !/^(max_|final_)?(depth|speed|hazard_.*)$/.test(name));
}

/** Water shallower than this (m) is not drawn, or rain would paint the whole map. Less on a laboratory's grid. */
export function filmDepth({ cellSize }: Grid): number {
  return Math.min(0.02, cellSize / 50);
}

function depthsFor(layer: string): View["depths"] {
  if (["bed", "manning", "land_use", "rain", "cut_off", "leave_by"].includes(layer)) return undefined;
  return /^max_|_time$|_duration$|^damage$/.test(layer) ? "max_depth" : "depth";
}

function furtherView({ name, label, unit, classes: codes }: LayerInfo, classes: LandClass[]): View {
  const view: View = { topic: "more", layer: name, depths: depthsFor(name), title: layerTitle(label), unit };
  const [, kind, time] = /^(depth|speed)_(.+)s$/.exec(name) ?? [];
  if (time)
    return { ...view, depths: `depth_${time}s`, scale: kind === "depth" ? DEPTH : SPEED, takenAt: Number(time) };
  if (codes) return { ...view, classes: codes, scale: waysOutScale(codes) };
  return name === "land_use" ? { ...view, classes } : view;
}

/** The view for a choice, or the nearest that this flood has. */
export function viewOf({ topic, subject, worst, layer }: Choice, sim: Simulation): View {
  const { layers, landClasses } = sim;
  const further = furtherLayers(layers).find(({ name }) => name === layer) ?? furtherLayers(layers)[0];
  const of = (name: string) => {
    const hasWorst = layers.some((known) => known.name === `max_${name}`);
    const prefix = worst && hasWorst ? "max_" : "";
    return { layer: prefix + name, depths: `${prefix}depth`, hasWorst };
  };
  if (topic === "more")
    return { ...furtherView(further, landClasses), ...carriedView(further.name, sim.scenario, filmDepth(sim.grid)) };
  if (topic === "danger") {
    const criterion = criterionOf(subject, sim);
    const view = {
      topic,
      ...of(`hazard_${criterion.name}`),
      title: t(criterion.title),
      unit: "",
      scale: dangerScale(criterion),
      criterion,
    };
    // Such a loss is the whole past's, and stays when the water has gone.
    return criterion.needs ? { ...view, depths: "max_depth" } : view;
  }
  if (topic === "speed") return { topic, ...of("speed"), title: t`Speed`, unit: "m/s", scale: SPEED };
  return { topic: "depth", ...of("depth"), title: t`Depth`, unit: "m", scale: DEPTH };
}

const fitted = new WeakMap<Frame, Scale>();

export function scaleOf(frame: Frame, grid: Grid): Scale {
  const { view, values, depths } = frame;
  let scale = view.scale ?? fitted.get(frame);
  if (!scale) {
    const film = filmDepth(grid);
    const drawn = (cell: number) => !depths || depths[cell] >= film;
    scale = view.classes
      ? landScale(view.classes, values)
      : fittedScale(sampledRange(values, drawn), view.unit, view.layer === "u" || view.layer === "v");
    fitted.set(frame, scale);
  }
  return scale;
}
