// Streaks that drift with the current. They show its direction and its relative speed, and not how far water goes.

import { effect } from "@preact/signals";
import Layer from "ol/layer/Layer.js";
import type { FrameState } from "ol/Map.js";
import { frameInterval } from "../flood/device.ts";
import type { Flood } from "../flood/flood.ts";
import { cellAt, hasPast } from "../flood/frame.ts";
import { oneAtATime } from "../flood/readings.ts";
import { preferences, prefersStillness } from "../persistence/preferences.ts";
import { filmDepth } from "../views/views.ts";

/** Each is tried at random places, so they are as dense on a brook as on a sea: one for this many pixels of flowing water. */
const PIXELS_A_STREAK = 450;
const MOST_STREAKS = 900;
const LIFE_MS = 1600;
/** px a second, for water at 1 m/s. It grows as the root of the speed, so that slow water still shows. */
const PACE = 26;
const TAIL_S = 0.32;
/** m/s */
const SLOWEST = 0.05;
/** The current is read at most this often (ms), and less often on a large grid. */
const READ_MS = 400;

interface Streak {
  x: number;
  y: number;
  /** ms */
  born: number;
}

interface Current {
  u: Float32Array;
  v: Float32Array;
  depths: Float32Array;
}

export class StreakLayer extends Layer {
  /** OpenLayers would draw the next layer on a bare canvas. */
  private readonly element = Object.assign(document.createElement("div"), { className: "streaks" });
  private readonly canvas = this.element.appendChild(document.createElement("canvas"));
  private readonly stop: () => void;
  private camera?: Pick<FrameState, "size" | "extent">;
  private current?: Current;
  private streaks: Streak[] = [];
  private request = 0;
  private drawn = 0;

  constructor(private readonly flood: Flood) {
    super({
      render: ({ size, extent }) => {
        if (String(extent) !== String(this.camera?.extent)) this.clear();
        this.camera = { size, extent };
        return this.element;
      },
    });
    let asked = -Infinity;
    const read = oneAtATime(async () => {
      const [u, v, depths] = await Promise.all(
        ["u", "v", "depth"].map(async (name) => (await flood.sim.read(name)).values),
      );
      this.current = { u, v, depths };
    });
    this.stop = effect(() => {
      const frame = flood.frame.value;
      // The current of an earlier moment is not remembered.
      const isWanted =
        frame && hasPast(frame.view) && flood.recalled.value === undefined && flood.state.value === "playing";
      cancelAnimationFrame(this.request);
      if (!isWanted || !preferences.value.streaks || prefersStillness()) {
        [this.current, asked] = [undefined, -Infinity];
        return this.clear();
      }
      this.request = requestAnimationFrame(this.draw);
      if (performance.now() - asked < READ_MS + frame.values.length / 400) return;
      asked = performance.now();
      read();
    });
  }

  override disposeInternal(): void {
    this.stop();
    cancelAnimationFrame(this.request);
    super.disposeInternal();
  }

  private clear(): void {
    if (this.streaks.length > 0) this.canvas.getContext("2d")?.clearRect(0, 0, this.canvas.width, this.canvas.height);
    this.streaks = [];
  }

  /** In px a second, to the right and down; or nothing where the water is still. */
  private driftAt(x: number, y: number): [number, number] | undefined {
    const { grid } = this.flood.sim;
    if (!this.current || !this.camera?.extent) return undefined;
    const [[west, , east, north], { u, v, depths }] = [this.camera.extent, this.current];
    const metres = (east - west) / this.camera.size[0];
    const cell = cellAt(grid, [west + x * metres, north - y * metres]);
    const speed = Math.hypot(u[cell], v[cell]);
    if (!(speed > SLOWEST && depths[cell] > 2 * filmDepth(grid))) return undefined;
    return [(PACE * u[cell]) / Math.sqrt(speed), (-PACE * v[cell]) / Math.sqrt(speed)];
  }

  private readonly draw = (now: number): void => {
    this.request = requestAnimationFrame(this.draw);
    const context = this.canvas.getContext("2d");
    if (!context || !this.camera || now - this.drawn < frameInterval(0) - 5) return;
    const [[width, height], ms] = [this.camera.size, Math.min(200, now - this.drawn)];
    this.drawn = now;
    const tries = ((width * height) / PIXELS_A_STREAK) * (ms / LIFE_MS);
    const born = Array.from({ length: tries }, () => ({
      x: Math.random() * width,
      y: Math.random() * height,
      born: now,
    }));
    const living = [...this.streaks.filter(({ born }) => now - born < LIFE_MS), ...born];
    this.clear();
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    Object.assign(context, { strokeStyle: "#ffffffb8", lineWidth: 1.4, lineCap: "round" });
    context.beginPath();
    for (const streak of living) {
      const drift = this.driftAt(streak.x, streak.y);
      if (!drift || this.streaks.length >= MOST_STREAKS) continue;
      const tail = TAIL_S * Math.sin((Math.PI * (now - streak.born)) / LIFE_MS);
      context.moveTo(streak.x - tail * drift[0], streak.y - tail * drift[1]);
      context.lineTo(streak.x, streak.y);
      this.streaks.push({ ...streak, x: streak.x + (drift[0] * ms) / 1000, y: streak.y + (drift[1] * ms) / 1000 });
    }
    context.stroke();
  };
}
