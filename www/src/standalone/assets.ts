// Takes the place of pkg/src/assets.ts in the single HTML file, which holds the engine, its tables and its worker.

import worker from "../../../pkg/dist/worker.js?raw";

export const moduleUrl = (build: string) => new URL(`about:engine-${build}`);
export const tablesUrl = () => new URL("about:engine-tables");
export const workerUrl = () => new URL("about:worker");

export async function fetchAsset(url: URL): Promise<ArrayBuffer> {
  const text = document.getElementById(url.pathname)?.textContent;
  if (!text) throw new Error("this file has no engine with threads");
  const packed = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

const script = URL.createObjectURL(new Blob(['"use strict";', worker], { type: "text/javascript" }));

/** A page that is opened from a disk may not start a worker that is a module. */
export function newBrowserWorker(): Worker {
  return new Worker(script);
}
