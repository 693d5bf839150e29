// The small engine, which gives way to the full one at the first call that it cannot answer. src/small.rs says what it
// leaves out.
//
// Its flood then moves by being run again, from the same calls. That gives the same bits, and keeps the frames of the
// timeline, which a checkpoint would lose.

import { type Caller, type Engine, NeedsFullEngine } from "./engine.ts";
import { FloodstepError } from "./error.ts";
import type { Answer, Calls, Method, Request } from "./protocol.ts";
import type { Progress } from "./types.ts";

/** A call that changed the flood, or the simulated time (s) to which it then ran. */
type Change = Request | number;

export class SmallEngine implements Caller {
  #engine: Engine;
  readonly #startFull: (signal: AbortSignal) => Promise<Engine>;
  /** Undefined once the full engine has taken over. */
  #changes: Change[] | undefined = [];
  #previous: Promise<unknown> = Promise.resolve();
  /** The full engine, while the flood is moving to it. */
  #full: Engine | undefined;
  readonly #closing = new AbortController();

  constructor(small: Engine, startFull: (signal: AbortSignal) => Promise<Engine>) {
    this.#engine = small;
    this.#startFull = startFull;
  }

  get isClosed(): boolean {
    return this.#engine.isClosed;
  }

  /** One call at a time, so that none overtakes a call that is being repeated. */
  call<M extends Method>(method: M, ...args: Parameters<Calls[M]>): Answer<M> {
    const answer = this.#previous.then(() => this.#answer({ method, args }));
    this.#previous = answer.catch(() => {});
    return answer as Answer<M>;
  }

  async close(reason: unknown): Promise<void> {
    this.#closing.abort(reason);
    await Promise.all([this.#engine.close(reason), this.#full?.close(reason)]);
  }

  async #answer(request: Request): Promise<unknown> {
    if (!this.#changes) return this.#engine.ask(request);
    try {
      // A request takes its buffers with it, and this one may be needed again.
      const value = await this.#engine.ask(structuredClone(request));
      if (request.method === "step") this.#changes.push((value as Progress).time);
      if (request.method === "create" || request.method === "update") this.#changes.push(request);
      return value;
    } catch (error) {
      // A flood that has gone wrong will stop at the same step again.
      if (request.method === "step" && error instanceof FloodstepError) this.#changes.push(Infinity);
      if (!(error instanceof NeedsFullEngine)) throw error;
    }
    await this.#moveToFull(this.#changes);
    return this.#engine.ask(request);
  }

  /** If this fails, as it may offline, the flood stays in the small engine. */
  async #moveToFull(changes: Change[]): Promise<void> {
    const full = await this.#startFull(this.#closing.signal);
    this.#full = full;
    try {
      await repeat(changes, full);
    } catch (error) {
      await full.close(error);
      throw error;
    }
    const small = this.#engine;
    [this.#engine, this.#changes] = [full, undefined];
    await small.close(new Error("The full engine has taken over."));
  }
}

async function repeat(changes: Change[], engine: Engine): Promise<void> {
  let time = 0;
  for (const [index, change] of changes.entries()) {
    if (typeof change !== "number") await engine.ask(structuredClone(change));
    else if (typeof changes[index + 1] !== "number") {
      await engine.call("step", change - time, Infinity).catch((error) => {
        if (change !== Infinity || engine.isClosed) throw error;
      });
      time = change;
    }
  }
}
