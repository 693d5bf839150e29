// All that differs between a browser and Node: how a worker starts, and how its files are read.

import { fetchAsset, moduleUrl, newBrowserWorker, workerUrl } from "./assets.ts";
import type { Bytes, Reply, Request } from "./protocol.ts";

export interface HostWorker {
  send(request: Request, transfer: ArrayBuffer[]): void;
  /** Whether Node should stay alive for this worker. */
  setBusy(busy: boolean): void;
  terminate(): Promise<unknown>;
}

/** Node's modules are reached with no `import`, so that bundlers do not look for them. */
function node(): NodeJS.Process | undefined {
  return moduleUrl("single").protocol === "file:" ? globalThis.process : undefined;
}

export function hardwareThreads(): number {
  return node()?.getBuiltinModule("node:os").availableParallelism() ?? navigator.hardwareConcurrency ?? 1;
}

/**
 * How much memory an engine may plan to take: half of the device's. A system ends a tab that takes too much without a
 * word, so this must be known beforehand. Safari and Firefox do not say; on a touch screen we then assume 2 GiB.
 */
export function spareMemoryBytes(): number {
  const process = node();
  if (process)
    return Math.min(process.getBuiltinModule("node:os").totalmem(), process.constrainedMemory() || Infinity) / 2;
  const { deviceMemory, maxTouchPoints } = navigator as Navigator & { deviceMemory?: number };
  return ((deviceMemory ?? (maxTouchPoints > 1 ? 2 : Infinity)) * 2 ** 30) / 2;
}

export function canShareMemory(): boolean {
  return node() !== undefined || globalThis.crossOriginIsolated === true;
}

/** Only a browser's workers can read a Blob without waiting. */
export function canReadBlobs(): boolean {
  return node() === undefined;
}

export function readAsset(url: URL): Promise<Bytes> {
  const files = node()?.getBuiltinModule("node:fs/promises");
  return files ? files.readFile(url) : fetchAsset(url).then((buffer) => new Uint8Array(buffer));
}

export function startWorker(onReply: (reply: Reply) => void): HostWorker {
  const onFailure = (reason: string) => onReply({ crash: `The engine's worker failed: ${reason}` });
  const threads = node()?.getBuiltinModule("node:worker_threads");
  if (threads) {
    // The caller's own flags, such as --input-type, could stop a worker from starting.
    const worker = new threads.Worker(workerUrl(), { execArgv: [] });
    worker.on("message", onReply);
    worker.on("error", (error) => onFailure(error.message));
    worker.on("messageerror", (error) => onFailure(error.message));
    worker.on("exit", () => onFailure("it was ended."));
    return {
      send: (request, transfer) => worker.postMessage(request, transfer),
      setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
      terminate: () => worker.terminate(),
    };
  }
  const worker = newBrowserWorker();
  worker.onmessage = (event) => onReply(event.data);
  worker.onerror = (event) => onFailure(event.message ?? "worker.js did not load. Serve it beside index.js.");
  worker.onmessageerror = () => onFailure("its answer was unreadable, probably for lack of memory.");
  return {
    send: (request, transfer) => worker.postMessage(request, transfer),
    setBusy: () => {},
    terminate: async () => worker.terminate(),
  };
}
