// Where WebGL runs in software, the thread that draws must wait for every picture. So there a worker draws.

import type { Grid } from "floodstep";
import { isStandalone } from "../../app/mode.ts";
import { graphics } from "../../flood/device.ts";
import { Passes, type Shaders } from "./gl.ts";

type Method = "setLayer" | "setImage" | "paintCells" | "paintScreen";
export type Call = [Method, unknown[]];
type AnyPasses = Pick<Passes, Method | "dispose">;

export function createPasses(canvas: HTMLCanvasElement, grid: Grid, shaders: Shaders, isStill: boolean): AnyPasses {
  const isRemote = !isStill && !isStandalone && graphics() === "software" && "transferControlToOffscreen" in canvas;
  return isRemote ? remotePasses(canvas, grid, shaders) : new Passes(canvas, grid, shaders);
}

function remotePasses(canvas: HTMLCanvasElement, grid: Grid, shaders: Shaders): AnyPasses {
  const worker = new Worker(new URL("./remote-worker.ts", import.meta.url), { type: "module" });
  const offscreen = canvas.transferControlToOffscreen();
  worker.postMessage([offscreen, grid, shaders], [offscreen]);

  // While the worker is busy, a call replaces the last of its kind, so frames are dropped and never pile up.
  const waiting = new Map<string, Call>();
  let busy = true;
  function send() {
    if (busy || waiting.size === 0) return;
    busy = true;
    worker.postMessage([...waiting.values()]);
    waiting.clear();
  }
  function forward(method: Method) {
    return (...values: unknown[]) => {
      const kind = typeof values[0] === "string" ? values[0] : method;
      waiting.delete(kind);
      waiting.set(kind, [method, values]);
      queueMicrotask(send);
    };
  }
  worker.onmessage = () => {
    busy = false;
    send();
  };
  worker.onerror = (event) => {
    event.preventDefault();
    worker.terminate();
    canvas.dispatchEvent(new Event("webglcontextlost"));
  };
  return {
    setLayer: forward("setLayer"),
    setImage: forward("setImage"),
    paintCells: forward("paintCells"),
    paintScreen: forward("paintScreen"),
    dispose: () => worker.terminate(),
  };
}
