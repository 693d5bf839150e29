import { signal } from "@preact/signals";
import type { FloodstepError } from "floodstep";
import { t } from "../language/t.ts";
import { reasonOf, refusalIn } from "../messages/messages.ts";

/** What long work is given: the names are those of the package's options. */
export interface Control {
  signal: AbortSignal;
  onProgress(share: number): void;
}

/** One piece of long work at a time, which the user can watch and cancel. */
export class Task {
  readonly doing = signal<string | undefined>(undefined);
  /** From 0 to 1, once the work has said. */
  readonly share = signal<number | undefined>(undefined);
  /** Why the work last failed. It stays until some succeeds. */
  readonly problem = signal("");
  /** The same with its code and values, if the engine refused the work. */
  readonly refusal = signal<FloodstepError | undefined>(undefined);
  private controller = new AbortController();

  /** Cancels the work before it. Resolves to whether `work` came to its end. */
  async run(doing: string, work: (control: Control) => Promise<unknown>): Promise<boolean> {
    this.cancel();
    this.controller = new AbortController();
    const { signal } = this.controller;
    const onProgress = (share: number) => {
      if (!signal.aborted) this.share.value = share;
    };
    this.doing.value = doing;
    let failure: { error: unknown } | undefined;
    try {
      await work({ signal, onProgress });
    } catch (error) {
      failure = { error };
    }
    if (signal.aborted) return false;
    if (failure) this.fail(failure.error);
    else [this.problem.value, this.refusal.value] = ["", undefined];
    this.doing.value = undefined;
    return !failure;
  }

  fail(error: unknown): void {
    this.problem.value = reasonOf(error) || t`It failed, and gave no reason.`;
    this.refusal.value = refusalIn(error);
  }

  cancel = (): void => {
    this.controller.abort();
    this.doing.value = undefined;
    this.share.value = undefined;
  };
}
