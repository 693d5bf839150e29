import type { Code, Diagnostic } from "./types.ts";

/** What a call rejects with when the engine refuses its input, or crashes. Its `name` is "Error". */
export class FloodstepError extends Error implements Diagnostic {
  readonly code: Code;
  readonly place: string;
  readonly values: Diagnostic["values"];

  constructor({ message, code, place, values }: Diagnostic) {
    super(message);
    this.code = code;
    this.place = place;
    this.values = values;
  }
}
