// Starting an engine: with threads where they can be had, and otherwise without.

import { type Build, moduleUrl, tablesUrl } from "./assets.ts";
import { Engine } from "./engine.ts";
import { canShareMemory, hardwareThreads, readAsset, spareMemoryBytes } from "./host.ts";
import type { Allowance, Bytes } from "./protocol.ts";

interface Started extends Allowance {
  engine: Engine;
}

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
function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((cause: Error) => {
      loading = undefined;
      const advice =
        "It needs its .wasm files and tables.bin, and WebAssembly SIMD (Chrome 91, Firefox 114, Safari 16.4 or later).";
      throw new Error(`The engine did not load: ${cause.message}. ${advice}`, { cause });
    });
    return loading;
  };
}

const compileOnce = (build: Build) => once(async () => WebAssembly.compile(await readAsset(moduleUrl(build))));
const compile = { single: compileOnce("single"), threads: compileOnce("threads") };
const readTables = once(() => readAsset(tablesUrl()));

/** The module, and the tables or their address. The tables are a copy, since a call takes its buffers with it. */
function fetchParts(build: Build): Promise<[WebAssembly.Module, Bytes | string]> {
  const tables = startsSmall ? tablesUrl().href : readTables().then((bytes) => new Uint8Array(bytes));
  return Promise.all([compile[build](), tables]);
}

function usualBuild(): Build {
  return hardwareThreads() > 1 && canShareMemory() ? "threads" : "single";
}

/**
 * From now until `preload` ends, as little as possible is downloaded: one build of the engine, and its tables of
 * coordinate systems and code pages only when a call needs them. Results are the same.
 */
export function startSmall(): void {
  startsSmall = true;
}

/** Fetches and compiles the whole engine, ahead of its use. */
export async function preload(): Promise<void> {
  await Promise.all([compile[usualBuild()](), compile.single(), readTables()]);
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
  engine: Engine,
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

async function load(build: Build, signal?: AbortSignal, memory?: WebAssembly.Memory): Promise<Engine> {
  const [module, tables] = await within(fetchParts(build), signal);
  const engine = new Engine();
  const loaded = engine.call("load", module, memory).then(() => engine.call("setTables", tables));
  await orClose(engine, loaded, signal, WORKER_TIMEOUT_MS);
  return engine;
}

/** An engine with no pool. */
export async function startSingle(signal?: AbortSignal): Promise<Engine> {
  // A small start fetches only one build: the one that the flood will use.
  if (startsSmall && usualBuild() === "threads") {
    try {
      return await load("threads", signal, newSharedMemory().memory);
    } catch {
      signal?.throwIfAborted();
    }
  }
  return load("single", signal);
}

async function startThreaded(threads: number, signal?: AbortSignal): Promise<Started> {
  const { memory, memoryBytes } = newSharedMemory();
  const [module, tables] = await within(fetchParts("threads"), signal);
  const engine = new Engine();
  // The engine's own worker is one of the threads.
  const started = engine
    .call("load", module, memory)
    .then(() => engine.call("setTables", tables))
    .then(() => engine.startPool(threads - 1, module, memory));
  await orClose(engine, started, signal, POOL_TIMEOUT_MS);
  return { engine, threads, memoryBytes };
}

export async function start(wanted?: number, signal?: AbortSignal): Promise<Started> {
  signal?.throwIfAborted();
  const threads = Math.min(wanted ?? Math.min(hardwareThreads(), DEFAULT_MOST_THREADS), MOST_THREADS);
  if (threads > 1 && canShareMemory()) {
    try {
      return await startThreaded(threads, signal);
    } catch (error) {
      signal?.throwIfAborted();
      console.warn(`Floodstep is running on one thread, because its threads did not start. ${error}`);
    }
  }
  return { engine: await load("single", signal), threads: 1, memoryBytes: usableBytes(MAXIMUM_MEMORIES_MIB[0]) };
}
