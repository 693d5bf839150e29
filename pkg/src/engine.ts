// A running engine as its caller sees it: one worker that answers calls, and the pool that helps it.

import { FloodstepError } from "./error.ts";
import { type HostWorker, startWorker } from "./host.ts";
import { type Answer, buffersIn, type Calls, type Loading, type Method, type Reply, type Request } from "./protocol.ts";

interface Waiting {
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

export type Caller = Pick<Engine, "call" | "close" | "isClosed">;

/** How the small engine declines a call. */
export class NeedsFullEngine extends Error {}

export class Engine {
  readonly #worker: HostWorker;
  readonly #waiting: Waiting[] = [];
  readonly #pool: Engine[] = [];
  readonly #leader: Engine | undefined;
  /** Is told the share of the present call that is done. */
  onProgress: ((share: number) => void) | undefined;
  #closed: { reason: unknown; ended: Promise<unknown> } | undefined;

  constructor(leader?: Engine) {
    this.#leader = leader;
    this.#worker = startWorker((reply) => this.#receive(reply));
  }

  get isClosed(): boolean {
    return this.#closed !== undefined;
  }

  /** Buffers among the arguments move to the worker. */
  call<M extends Method>(method: M, ...args: Parameters<Calls[M]>): Answer<M> {
    return this.ask({ method, args }) as Answer<M>;
  }

  ask(request: Request): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw this.#closed.reason;
      this.#worker.send(request, buffersIn(request.args));
      this.#waiting.push({ resolve, reject });
      this.#worker.setBusy(true);
    });
  }

  /**
   * The pool's workers are started from here, not from the engine's worker: Safari 16 has no nested workers, and a
   * worker that is blocked waiting for its pool could neither notice a crash there nor end it.
   */
  async startPool(workers: number, loading: Loading): Promise<void> {
    const address = await this.call("preparePool", workers);
    if (this.#closed) throw this.#closed.reason;
    while (this.#pool.length < workers) this.#pool.push(new Engine(this));
    await Promise.all(this.#pool.map((member) => member.call("load", loading)));
    for (const member of this.#pool) member.#worker.send({ method: "joinPool", args: [address] }, []);
    await this.call("startPool");
  }

  /** Ends every worker. Calls that are waiting, and all later ones, reject with `reason`. */
  async close(reason: unknown): Promise<void> {
    if (!this.#closed) {
      this.#worker.setBusy(true);
      const ended = Promise.all([this.#worker.terminate(), ...this.#pool.map((member) => member.close(reason))]);
      this.#closed = { reason, ended };
      for (const call of this.#waiting.splice(0)) call.reject(reason);
    }
    await this.#closed.ended;
  }

  #receive(reply: Reply): void {
    if (this.#closed) return;
    if ("crash" in reply) {
      const { crash: message, code = "crashed" } = reply;
      void (this.#leader ?? this).close(new FloodstepError({ message, code, place: "", values: {} }));
      return;
    }
    if ("progress" in reply) {
      this.onProgress?.(reply.progress);
      return;
    }
    const call = this.#waiting.shift();
    this.#worker.setBusy(this.#waiting.length > 0);
    if ("refusal" in reply) call?.reject(new FloodstepError(reply.refusal));
    else if ("needsFullEngine" in reply) call?.reject(new NeedsFullEngine());
    else call?.resolve(reply.value);
  }
}
