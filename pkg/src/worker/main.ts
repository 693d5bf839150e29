// The one worker script. It serves as a simulation's engine, as a member of its pool, and for the free functions.

import { buffersIn, type Reply, type Request } from "../protocol.ts";
import type { Diagnostic } from "../types.ts";
import { calls } from "./calls.ts";
import { port } from "./port.ts";
import { withTables } from "./tables.ts";

const OUT_OF_MEMORY =
  "The engine ran out of memory. Use larger cells ([terrain] cell_size) or a smaller terrain, or use the command line.";

/** The engine throws a refusal as a plain object and a panic as an Error. A failed allocation is a bare trap. */
function explain(thrown: unknown): Reply {
  if (thrown?.constructor === Object) return { refusal: thrown as Diagnostic };
  const isTrap = thrown instanceof WebAssembly.RuntimeError && /unreachable/i.test(thrown.message);
  if (isTrap || /out of memory|allocation failed/i.test(String(thrown)))
    return { crash: OUT_OF_MEMORY, code: "out_of_memory" };
  return { crash: `The engine crashed. Please report this, with the scenario. ${thrown}` };
}

async function answer({ method, args }: Request): Promise<void> {
  try {
    const value = await withTables(method, async () => Reflect.apply(calls[method], undefined, args));
    port.postMessage({ value } satisfies Reply, buffersIn(value));
  } catch (thrown) {
    port.postMessage(explain(thrown));
  }
}

let previous = Promise.resolve();
port.addEventListener("message", ({ data }) => {
  previous = previous.then(() => answer(data));
});
port.addEventListener("messageerror", () => port.postMessage(explain(new Error("A request was unreadable."))));
