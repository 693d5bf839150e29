// The terrain, its buildings and the water as two surfaces, in the map's own colours. Buildings are part of the ground.

import { effect } from "@preact/signals";
import type { Scenario } from "floodstep";
import { getCenter } from "ol/extent.js";
import LineString from "ol/geom/LineString.js";
import {
  AmbientLight,
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  Color,
  DirectionalLight,
  DoubleSide,
  Group,
  Mesh,
  MeshLambertMaterial,
  PerspectiveCamera,
  PlaneGeometry,
  Scene,
  Spherical,
  SRGBColorSpace,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { graphics } from "../flood/device.ts";
import type { Flood } from "../flood/flood.ts";
import { cellAt, type Frame } from "../flood/frame.ts";
import { extentOf } from "../map/flood-map.ts";
import { MapPicture } from "../picture/picture.ts";
import { colourTable, sampledRange, shareOf } from "../views/scales.ts";
import { filmDepth, scaleOf } from "../views/views.ts";

/** A larger grid is sampled. */
const MOST_VERTICES = { card: 400_000, software: 130_000, none: 0 };
/** For each key: the turn and the tilt (radians), and the factor on the distance. */
const KEYS: Record<string, [number, number, number]> = {
  ArrowLeft: [-0.15, 0, 1],
  ArrowRight: [0.15, 0, 1],
  ArrowUp: [0, -0.1, 1],
  ArrowDown: [0, 0.1, 1],
  "+": [0, 0, 0.8],
  "-": [0, 0, 1.25],
};
/** A screen's byte as the light that it stands for. */
const LINEAR = Array.from({ length: 256 }, (_, byte) => new Color().setRGB(byte / 255, 0, 0, SRGBColorSpace).r);

/** Lengths are in shares of the terrain's longer side. */
export class Model {
  private readonly scene = new Scene();
  private readonly surfaces = new Group();
  private readonly camera = new PerspectiveCamera(35, 1, 0.005, 20);
  private readonly controls: OrbitControls;
  private readonly stops: (() => void)[];
  /** The cell under each vertex. */
  private readonly cells: Uint32Array;
  private readonly columns: number;
  private readonly land: Mesh<PlaneGeometry, MeshLambertMaterial>;
  private readonly water: Mesh<PlaneGeometry, MeshLambertMaterial>;
  private readonly levees = new Mesh(
    new BufferGeometry(),
    new MeshLambertMaterial({ color: "#8a6a4a", side: DoubleSide, flatShading: true }),
  );
  private readonly metres: number;
  private readonly datum: number;
  private request = 0;

  static async of(flood: Flood, stage: HTMLElement, onLoss: () => void): Promise<Model> {
    const renderer = new WebGLRenderer({ antialias: graphics() === "card" });
    const picture = await MapPicture.of(flood.sim, 2000, 2, false);
    const map = new CanvasTexture(picture.draw());
    picture.dispose();
    renderer.domElement.addEventListener("webglcontextlost", () => renderer.domElement.isConnected && onLoss());
    return new Model(flood, stage, renderer, Object.assign(map, { colorSpace: SRGBColorSpace, anisotropy: 8 }));
  }

  private constructor(
    private readonly flood: Flood,
    stage: HTMLElement,
    private readonly renderer: WebGLRenderer,
    map: CanvasTexture,
  ) {
    const { width, height, cellSize } = flood.sim.grid;
    const stride = Math.ceil(Math.sqrt((width * height) / MOST_VERTICES[graphics()]));
    const [columns, rows] = [width, height].map((cells) => Math.max(2, Math.ceil(cells / stride)));
    const longest = Math.max(width, height);
    const cellOf = (index: number, count: number, cells: number) => Math.round((index * (cells - 1)) / (count - 1));
    this.cells = Uint32Array.from(
      { length: columns * rows },
      (_, vertex) =>
        cellOf(Math.floor(vertex / columns), rows, height) * width + cellOf(vertex % columns, columns, width),
    );
    [this.columns, this.metres, this.datum] = [columns, longest * cellSize, sampledRange(flood.ground.peek().bed)[0]];

    const plane = () =>
      new PlaneGeometry(width / longest, height / longest, columns - 1, rows - 1).rotateX(-Math.PI / 2);
    this.land = new Mesh(plane(), new MeshLambertMaterial({ map, flatShading: true, alphaTest: 0.5 }));
    const colours = new BufferAttribute(new Float32Array(4 * this.cells.length), 4);
    // It is drawn a little nearer than it is, so that a film does not flicker through the ground.
    const look = {
      vertexColors: true,
      transparent: true,
      alphaTest: 0.3,
      polygonOffset: true,
      polygonOffsetFactor: -1,
    };
    this.water = new Mesh(plane().setAttribute("color", colours), new MeshLambertMaterial(look));
    const sun = new DirectionalLight("#fff", 1.5);
    sun.position.set(-1, 2, 1);
    this.scene.background = new Color("#e9f0f5");
    this.scene.add(this.surfaces.add(this.land, this.water, this.levees), sun, new AmbientLight("#fff", 1.9));

    renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    stage.replaceChildren(renderer.domElement);
    this.camera.position
      .set(0.35, 0.62, 0.85)
      .multiplyScalar(Math.max(1, (1.4 * stage.clientHeight) / stage.clientWidth));
    this.controls = Object.assign(new OrbitControls(this.camera, renderer.domElement), {
      maxPolarAngle: 1.5,
      minDistance: 0.03,
      maxDistance: 6,
      zoomToCursor: true,
      screenSpacePanning: false,
    });
    this.controls.addEventListener("change", this.redraw);
    const resizing = new ResizeObserver(() => {
      renderer.setSize(stage.clientWidth, stage.clientHeight, false);
      this.camera.aspect = stage.clientWidth / stage.clientHeight;
      this.camera.updateProjectionMatrix();
      this.redraw();
    });
    resizing.observe(stage);
    this.stops = [
      () => resizing.disconnect(),
      effect(
        () => flood.features.value && this.shapeLevees(flood.scenario.value, flood.ground.value.bed, flood.time.peek()),
      ),
      effect(() => this.shapeLand(flood.ground.value.bed)),
      effect(() => flood.frame.value && this.shapeWater(flood.frame.value, flood.ground.value.bed)),
    ];
  }

  stretch(times: number): void {
    this.surfaces.scale.y = times;
    this.redraw();
  }

  /** Says whether it used the key. */
  press(key: string): boolean {
    if (!KEYS[key]) return false;
    const [[turn, tilt, zoom], { position }, { target }] = [KEYS[key], this.camera, this.controls];
    const { radius, phi, theta } = new Spherical().setFromVector3(position.sub(target));
    position.setFromSphericalCoords(radius * zoom, Math.max(0.05, phi + tilt), theta + turn).add(target);
    this.controls.update();
    return true;
  }

  dispose(): void {
    for (const stop of this.stops) stop();
    cancelAnimationFrame(this.request);
    this.controls.dispose();
    this.renderer.domElement.remove();
    this.renderer.dispose();
    this.renderer.forceContextLoss();
  }

  private readonly redraw = (): void => {
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => this.renderer.render(this.scene, this.camera));
  };

  private shapeLand(bed: Float32Array): void {
    const { position } = this.land.geometry.attributes;
    for (const [vertex, cell] of this.cells.entries())
      position.setY(vertex, (bed[cell] - this.datum || 0) / this.metres);
    position.needsUpdate = true;
    this.redraw();
  }

  /** A levee stands between cells, so the ground does not show it. */
  private shapeLevees({ levee = [], dam = [] }: Scenario, bed: Float32Array, now: number): void {
    const { grid } = this.flood.sim;
    const [middleX, middleY] = getCenter(extentOf(grid));
    const corner = ([x, y]: number[], level: number) =>
      new Vector3(x - middleX, level - this.datum, middleY - y).divideScalar(this.metres);
    const standing = [...levee, ...dam].filter(
      ({ time = 0, until = Infinity, thickness, erodible }) =>
        Number(time) <= now && now < Number(until) && !thickness && !erodible,
    );
    const corners = standing.flatMap(({ line, crest, height = 0 }) => {
      const path = line && new LineString(line as number[][]);
      const steps = Math.min(500, Math.ceil((path?.getLength() ?? 0) / grid.cellSize));
      const posts = Array.from({ length: path ? steps + 1 : 0 }, (_, step) => {
        const at = path?.getCoordinateAt(step / steps) ?? [];
        const ground = bed[cellAt(grid, at)];
        return Number.isFinite(ground)
          ? [corner(at, ground), corner(at, Math.max(ground, crest ?? ground + height))]
          : undefined;
      });
      return posts.flatMap((post, step) => {
        const next = posts[step + 1];
        return post && next ? [...post, next[0], post[1], ...next] : [];
      });
    });
    this.levees.geometry.dispose();
    this.levees.geometry = new BufferGeometry().setFromPoints(corners);
    this.redraw();
  }

  private shapeWater(frame: Frame, bed: Float32Array): void {
    const { cells, columns } = this;
    const { grid } = this.flood.sim;
    const [{ values, depths }, { position, color }] = [frame, this.water.geometry.attributes];
    const [scale, film] = [scaleOf(frame, grid), filmDepth(grid)];
    const table = colourTable(scale);
    const isWet = (cell: number) => (!depths || depths[cell] >= film) && Number.isFinite(values[cell]);
    for (let vertex = 0; vertex < cells.length; vertex++) {
      const own = cells[vertex];
      // A dry vertex beside water takes that water's level and colour, so that the surface does not climb the bank.
      const beside = isWet(own) ? own : [-1, 1, -columns, columns].map((step) => cells[vertex + step]).find(isWet);
      const cell = beside ?? own;
      const surface = bed[cell] + (depths?.[cell] ?? 0);
      position.setY(vertex, ((cell === own ? surface : Math.min(surface, bed[own])) - this.datum || 0) / this.metres);
      if (beside === undefined) color.setW(vertex, 0);
      else {
        const entry = 4 * Math.floor(256 * shareOf(scale, values[cell], depths?.[cell]));
        color.setXYZW(
          vertex,
          LINEAR[table[entry]],
          LINEAR[table[entry + 1]],
          LINEAR[table[entry + 2]],
          cell === own ? 0.9 : 0,
        );
      }
    }
    position.needsUpdate = true;
    color.needsUpdate = true;
    this.redraw();
  }
}
