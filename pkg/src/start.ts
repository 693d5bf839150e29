// Starting an engine: with threads where they can be had, and otherwise without.

import { type Build, moduleUrl, starterUrl } from "./assets.ts";
import { Engine } from "./engine.ts";
import { canShareMemory, hardwareThreads, readModule, spareMemoryBytes } from "./host.ts";
import type { Allowance, Compiled } from "./protocol.ts";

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

/** By address. */
const modules = new Map<string, Promise<WebAssembly.Module>>();
let startsSmall = false;

function compileAt(url: URL): Promise<WebAssembly.Module> {
  const module =
    modules.get(url.href) ??
    readModule(url)
      .then((bytes) => WebAssembly.compile(bytes))
      .catch((cause: Error) => {
        modules.delete(url.href);
        const advice = "It needs its .wasm files, and WebAssembly SIMD (Chrome 91, Firefox 114, Safari 16.4 or later).";
        throw new Error(`The engine did not load: ${cause.message}. ${advice}`, { cause });
      });
  modules.set(url.href, module);
  return module;
}

async function compile(build: Build): Promise<Compiled> {
  if (!startsSmall) return { module: await compileAt(moduleUrl(build)) };
  return { module: await compileAt(starterUrl(build)), whole: moduleUrl(build).href };
}

function usualBuild(): Build {
  return hardwareThreads() > 1 && canShareMemory() ? "threads" : "single";
}

/**
 * From now until `preload` ends, work starts on a small part of the engine: what the examples need. It fetches the rest
 * by itself, and waits for it, when it must. Results are the same.
 */
export function startSmall(): void {
  startsSmall = true;
}

/** Fetches and compiles the whole engine, ahead of its use. */
export async function preload(): Promise<void> {
  await Promise.all([usualBuild(), "single" as const].map((build) => compileAt(moduleUrl(build))));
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
  const compiled = await within(compile(build), signal);
  const engine = new Engine();
  await orClose(engine, engine.call("load", compiled, memory), signal, WORKER_TIMEOUT_MS);
  return engine;
}

/** An engine with no pool. */
export async function startSingle(signal?: AbortSignal): Promise<Engine> {
  // A small start fetches only one starter: the one that the flood will use.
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
  const compiled = await within(compile("threads"), signal);
  const engine = new Engine();
  // The engine's own worker is one of the threads.
  const started = engine.call("load", compiled, memory).then(() => engine.startPool(threads - 1, compiled, memory));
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
