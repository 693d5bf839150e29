// Starting an engine: with threads where they can be had, and otherwise without.

import { type Build, moduleUrl, tablesUrl } from "./assets.ts";
import { type Caller, Engine } from "./engine.ts";
import { canShareMemory, hardwareThreads, readAsset, spareMemoryBytes } from "./host.ts";
import { SmallEngine } from "./small-engine.ts";

const DEFAULT_MOST_THREADS = 8;
const MOST_THREADS = 64;
/** A worker that never loads need not report an error, so only a clock can notice. */
const POOL_TIMEOUT_MS = 8_000;
const WORKER_TIMEOUT_MS = 60_000;

const MIB = 2 ** 20;
const PAGES_PER_MIB = 16;
/** Must hold the module's stack and constants. */
const INITIAL_MEMORY_MIB = 8;
/** A shared memory reserves its maximum at once, and iOS has refused large ones. */
const MAXIMUM_MEMORIES_MIB = [4096, 2048, 1024, 512];

let startsSmall = false;

/** Keeps the result of `load` for all later calls, unless it fails. */
function once<T>(load: () => Promise<T>): { (): Promise<T>; forget(): void } {
  let loading: Promise<T> | undefined;
  const get = () => {
    loading ??= load().catch((cause: Error) => {
      loading = undefined;
      const advice =
        "It needs its .wasm files and tables.bin, and WebAssembly SIMD (Chrome 91, Firefox 114, Safari 16.4 or later).";
      throw new Error(`The engine did not load: ${cause.message}. ${advice}`, { cause });
    });
    return loading;
  };
  get.forget = () => {
    loading = undefined;
  };
  return get;
}

const compileOnce = (build: Build) => once(async () => WebAssembly.compile(await readAsset(moduleUrl(build))));
const compile = { single: compileOnce("single"), threads: compileOnce("threads"), small: compileOnce("small") };
const readTables = once(() => readAsset(tablesUrl()));

/**
 * From now until `preload` ends, work starts on a small engine, which runs clear water on the raster. The full engine is
 * fetched when a call needs it. Results are the same.
 */
export function startSmall(): void {
  startsSmall = true;
}

/** Fetches and compiles the full engine, ahead of its use. */
export async function preload(): Promise<void> {
  await Promise.all([hardwareThreads() > 1 && canShareMemory() && compile.threads(), compile.single(), readTables()]);
  startsSmall = false;
}

/** What a flood may take of a memory with this maximum. */
function usableBytes(maximumMiB: number): number {
  return Math.min(maximumMiB * MIB, spareMemoryBytes()) - INITIAL_MEMORY_MIB * MIB;
}

function newSharedMemory(): { memory: WebAssembly.Memory; memoryBytes: number } {
  for (const maximum of MAXIMUM_MEMORIES_MIB) {
    try {
      const initial = INITIAL_MEMORY_MIB * PAGES_PER_MIB;
      const memory = new WebAssembly.Memory({ initial, maximum: maximum * PAGES_PER_MIB, shared: true });
      return { memory, memoryBytes: usableBytes(maximum) };
    } catch {
      // Try a smaller one.
    }
  }
  throw new Error("no shared memory was granted");
}

/** The result of `work`, unless `signal` or the end of `timeoutMs` comes first. */
function within<T>(work: Promise<T>, signal?: AbortSignal, timeoutMs?: number): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (reason: unknown) => {
      forget();
      reject(reason);
    };
    const abort = () => stop(signal?.reason);
    const timer =
      timeoutMs && setTimeout(() => stop(new Error("The engine's worker did not start in time.")), timeoutMs);
    const forget = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    };
    signal?.addEventListener("abort", abort);
    if (signal?.aborted) abort();
    work.then(resolve, reject).finally(forget);
  });
}

/** As `within`, but leaves no worker behind on a failure. */
export async function orClose<T>(
  engine: Caller,
  work: Promise<T>,
  signal?: AbortSignal,
  timeoutMs?: number,
): Promise<T> {
  try {
    return await within(work, signal, timeoutMs);
  } catch (error) {
    await engine.close(error);
    throw error;
  }
}

async function load(build: Build, threads: number, signal?: AbortSignal): Promise<Engine> {
  const shared = build !== "single" && canShareMemory() ? newSharedMemory() : undefined;
  const [module, tables] = await within(Promise.all([compile[build](), build !== "small" && readTables()]), signal);
  const loading = { build, module, memoryBytes: usableBytes(MAXIMUM_MEMORIES_MIB[0]), ...shared };
  const engine = new Engine();
  async function prepare(): Promise<void> {
    await engine.call("load", loading);
    // A call takes its buffers with it, so this is a copy.
    if (tables && !(await engine.call("setTables", new Uint8Array(tables)))) {
      readTables.forget();
      throw new Error("The engine did not load: tables.bin is damaged, or is of another release. Serve the right one.");
    }
    if (threads > 1) await engine.startPool(threads - 1, loading);
  }
  await orClose(engine, prepare(), signal, threads > 1 ? POOL_TIMEOUT_MS : WORKER_TIMEOUT_MS);
  return engine;
}

/** By default, as many as the device has. */
function threadCount(wanted?: number): number {
  return canShareMemory() ? Math.min(wanted ?? Math.min(hardwareThreads(), DEFAULT_MOST_THREADS), MOST_THREADS) : 1;
}

export async function startFull(wantedThreads?: number, signal?: AbortSignal): Promise<Engine> {
  signal?.throwIfAborted();
  const threads = threadCount(wantedThreads);
  if (threads > 1) {
    try {
      return await load("threads", threads, signal);
    } catch (error) {
      signal?.throwIfAborted();
      console.warn(`Floodstep is running on one thread, because its threads did not start. ${error}`);
    }
  }
  return load("single", 1, signal);
}

/** The small engine after `startSmall`, if this browser can run it. Otherwise the full one. */
export async function start(wantedThreads?: number, signal?: AbortSignal): Promise<Caller> {
  const small = startsSmall && (await load("small", threadCount(wantedThreads), signal).catch(() => undefined));
  if (!small) return startFull(wantedThreads, signal);
  return new SmallEngine(small, (closing) => startFull(wantedThreads, closing));
}
