// Takes the place of pkg/src/assets.ts in the single HTML file, which holds the engine and its worker.

import worker from "../../../pkg/dist/worker.js?raw";

export const moduleUrl = (build: string) => new URL(`about:${build}`);
export const starterUrl = moduleUrl;
export const workerUrl = () => moduleUrl("worker");

export async function fetchModule(url: URL): Promise<BufferSource> {
  const text = document.getElementById(`engine-${url.pathname}`)?.textContent;
  if (!text) throw new Error("this file has no engine with threads");
  const packed = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const script = URL.createObjectURL(new Blob(['"use strict";', worker], { type: "text/javascript" }));

/** A page that is opened from a disk may not start a worker that is a module. */
export function newBrowserWorker(): Worker {
  return new Worker(script);
}
