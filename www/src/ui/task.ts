import { signal } from "@preact/signals";
import { t } from "../language/t.ts";
import { reasonOf } from "../messages/messages.ts";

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
    let problem = "";
    try {
      await work({ signal, onProgress });
    } catch (error) {
      problem = reasonOf(error) || t`It failed, and gave no reason.`;
    }
    if (signal.aborted) return false;
    this.problem.value = problem;
    this.doing.value = undefined;
    return !problem;
  }

  cancel = (): void => {
    this.controller.abort();
    this.doing.value = undefined;
    this.share.value = undefined;
  };
}
