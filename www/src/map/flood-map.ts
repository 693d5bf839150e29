import { effect, signal } from "@preact/signals";
import type { Grid } from "floodstep";
import ScaleLine from "ol/control/ScaleLine.js";
import { shiftKeyOnly } from "ol/events/condition.js";
import { buffer, scaleFromCenter } from "ol/extent.js";
import { defaults as defaultInteractions } from "ol/interaction/defaults.js";
import KeyboardPan from "ol/interaction/KeyboardPan.js";
import KeyboardZoom from "ol/interaction/KeyboardZoom.js";
import OlMap from "ol/Map.js";
import Projection from "ol/proj/Projection.js";
import View from "ol/View.js";
import type { Flood } from "../flood/flood.ts";
import { preferences, prefersStillness } from "../persistence/preferences.ts";
import { BuildingLayer } from "./building-layer.ts";
import { FeatureLayer } from "./feature-layer.ts";
import type { Label } from "./feature-styles.ts";
import { followImpact } from "./follow-impact.ts";
import { GridLayer } from "./grid-layer.ts";
import { ImpactLayer } from "./impact-layer.ts";
import { plainGround, plainWater } from "./paint/plain.ts";
import { webglGround, webglWater } from "./paint/webgl.ts";
import type { Point } from "./picking.ts";
import { StreakLayer } from "./streak-layer.ts";
import { walledEdges } from "./walls.ts";

/** The place that the user is asking about. */
export interface Spot {
  at: Point;
  pixel: Point;
}

/** The terrain's own metres, whatever its coordinate system. */
const METRES = new Projection({ code: "terrain", units: "m", getPointResolution: (resolution) => resolution });
/** How near (px) the pointer must come to a line or a point. */
const REACH = 14;
/** How far (px) an arrow key moves the map with Shift. */
const FINE_STEP = 8;
/** An example has its action near the middle, unless it is long, so it may run off the screen a little. */
const EXAMPLE_CROP = 1.35;

export function extentOf({ west, north, width, height, cellSize }: Grid): number[] {
  return [west, north - height * cellSize, west + width * cellSize, north];
}

interface Elements {
  target: HTMLElement;
  /** The part of the map that no panel covers. */
  clearing: HTMLElement;
  scaleBar: HTMLElement;
}

export class FloodMap {
  readonly spot = signal<Spot | undefined>(undefined);
  readonly map: OlMap;
  private readonly scaleLine: ScaleLine;
  private readonly features = new FeatureLayer();
  private buildings?: BuildingLayer;
  private impact?: ImpactLayer;
  private extent: number[] = [];
  /** Until the user moves the map, it keeps the terrain fitted to the window. */
  private moved = false;
  private crop = 1;

  /** `onPick` is told of a click, a tap or the Enter key, and returns whether it used it. */
  constructor(
    private readonly elements: Elements,
    onPick: (at: Point, isLeft: boolean) => boolean,
  ) {
    const { target, scaleBar } = elements;
    this.scaleLine = new ScaleLine({ target: scaleBar });
    const duration = prefersStillness() ? 0 : undefined;
    const interactions = defaultInteractions({
      altShiftDragRotate: false,
      pinchRotate: false,
      doubleClickZoom: false,
      keyboard: false,
      zoomDuration: duration,
    }).extend([
      new KeyboardPan({ duration }),
      new KeyboardPan({ duration: 0, pixelDelta: FINE_STEP, condition: shiftKeyOnly }),
      new KeyboardZoom({ duration }),
    ]);
    const map = new OlMap({
      target,
      controls: [this.scaleLine],
      interactions,
      moveTolerance: 4,
    });
    this.map = map;
    const pick = (pixel: number[]) => {
      const spot = this.spotAt(pixel);
      this.spot.value = spot && !onPick(spot.at, pixel[0] <= this.middle()[0]) ? spot : undefined;
    };
    const forget = () => {
      this.spot.value = undefined;
    };
    const followKeys = () => {
      if (target.matches(":focus-visible")) this.spot.value = this.spotAt(this.middle());
    };
    map.on("click", ({ pixel }) => pick(pixel));
    map.on("pointermove", ({ pixel, dragging, originalEvent }) => {
      if (dragging) this.moved = true;
      if ((originalEvent as PointerEvent).pointerType !== "touch")
        this.spot.value = dragging ? undefined : this.spotAt(pixel);
    });
    map.on("movestart", () => {
      // OpenLayers also reports a move at its second frame ever, which a tap may be the first to ask for.
      const spot = this.spot.peek();
      if (spot && String(this.spotAt(spot.pixel)?.at) !== String(spot.at)) forget();
    });
    map.on("moveend", followKeys);
    map.on("change:size", () => this.refit());
    target.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || forget());
    target.addEventListener("focus", followKeys);
    target.addEventListener("blur", forget);
    target.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") {
        // Pixels are placed by the last frame drawn, which may still be of another terrain.
        map.renderSync();
        pick(this.middle());
      }
      this.moved ||= /^(Arrow.*|[+-])$/.test(key);
    });
    target.addEventListener("wheel", () => {
      this.moved = true;
    });
  }

  /** Draws a flood until the returned function is called. The viewpoint is kept if the ground is the same. */
  show(flood: Flood): () => void {
    const { grid } = flood.sim;
    const { sim } = flood;
    const ground = new GridLayer(grid, "ground", { webgl: () => webglGround(sim), plain: () => plainGround(sim) });
    const water = new GridLayer(grid, "water", {
      webgl: () => webglWater(sim, flood.ground.peek()),
      plain: () => plainWater(sim),
    });
    const streaks = new StreakLayer(flood);
    const [buildings, impact] = [new BuildingLayer(), new ImpactLayer(sim.criteria)];
    [this.buildings, this.impact] = [buildings, impact];
    this.map.setLayers([ground, water, streaks, buildings, this.features, impact]);
    this.spot.value = undefined;
    const isLong = grid.width > 2.5 * grid.height;
    this.lookAt(grid, flood.project.example && !isLong ? EXAMPLE_CROP : 1);
    const walls = walledEdges(flood.sim);
    const shown = new AbortController();
    // A flood that has been closed in the meantime has no mesh to give.
    if (sim.solver !== "raster")
      import("./follow-mesh.ts").then(({ followMesh }) => followMesh(flood, this.map, shown.signal)).catch(() => {});
    const stops = [
      () => shown.abort(),
      effect(() => buildings.show(flood.buildings.value)),
      ...followImpact(flood, impact, buildings),
      effect(() => ground.show(flood.ground.value)),
      effect(() => flood.frame.value && water.show(flood.frame.value)),
      effect(() => this.features.show([...walls, ...flood.features.value], extentOf(grid))),
      effect(() => this.scaleLine.setUnits(preferences.value.units)),
    ];
    return () => {
      for (const stop of stops) stop();
      this.map.setLayers([]);
      for (const layer of [ground, water, streaks, buildings, impact]) layer.dispose();
    };
  }

  /** How near (m) the pointer must come to a line or a point. */
  get reach(): number {
    return REACH * (this.map.getView().getResolution() ?? 1);
  }

  focus(): void {
    this.elements.target.focus();
  }

  featuresNear({ at }: Spot): Label[] {
    const { reach } = this;
    return [
      ...(this.impact?.near(at, reach) ?? []),
      ...this.features.near(at, reach),
      ...(this.buildings?.under(at) ?? []),
    ];
  }

  zoom(levels: number): void {
    const view = this.map.getView();
    const anchor = this.spotAt(this.middle())?.at;
    this.moved = true;
    view.animate({
      resolution: (view.getResolution() ?? 1) / 2 ** levels,
      anchor,
      duration: prefersStillness() ? 0 : 200,
    });
  }

  /** Shows the whole terrain, or fills more of the window by cropping it up to `crop` times. */
  fit(crop = 1): void {
    if (this.extent.length === 0) return;
    const [whole, clear] = [this.elements.target, this.elements.clearing].map((box) => box.getBoundingClientRect());
    const padding = [
      clear.top - whole.top,
      whole.right - clear.right,
      whole.bottom - clear.bottom,
      clear.left - whole.left,
    ];
    const [west, south, east, north] = this.extent;
    const [across, down] = [clear.width / (east - west), clear.height / (north - south)];
    // The scale at which the terrain would run off the window's right, top and bottom.
    const covering = Math.max(
      (clear.width + 2 * padding[1]) / (east - west),
      (clear.height + 2 * Math.max(padding[0], padding[2])) / (north - south),
    );
    const scale = Math.min(covering, crop * Math.min(across, down));
    // What does not fit runs off the window's edge, and not under a panel at the side.
    const shift = padding[3] > padding[1] ? Math.max(0, east - west - clear.width / scale) / 2 : 0;
    const extent = [west - shift, south, east - shift, north];
    scaleFromCenter(extent, Math.min(across, down) / scale);
    this.map.getView().fit(extent, { size: [whole.width, whole.height], padding });
    this.crop = crop;
    this.moved = false;
  }

  /** Follows a change of the panels around it, unless the user has chosen the viewpoint. */
  refit(isWhole = false): void {
    const { crop } = this;
    if (!this.moved) this.fit(isWhole ? 1 : crop);
    this.crop = crop;
  }

  private lookAt(grid: Grid, crop: number): void {
    const extent = extentOf(grid);
    const span = Math.max(grid.width, grid.height) * grid.cellSize;
    if (extent.every((side, i) => Math.abs(side - this.extent[i]) < span / 50)) return;
    this.extent = extent;
    const limits = {
      minResolution: grid.cellSize / 64,
      maxResolution: span / 150,
      extent: buffer(extent, span / 2),
      constrainOnlyCenter: true,
    };
    this.map.setView(new View({ projection: METRES, enableRotation: false, ...limits }));
    this.fit(crop);
  }

  private middle(): Point {
    const { x, y, width, height } = this.elements.clearing.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  }

  private spotAt(pixel: number[]): Spot | undefined {
    const at = this.map.getCoordinateFromPixel(pixel);
    return at ? { at: at as Point, pixel: pixel as Point } : undefined;
  }
}
