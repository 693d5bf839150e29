// The one worker script. It serves as a simulation's engine, as a member of its pool, and for the free functions.

import { buffersIn, type Reply, type Request } from "../protocol.ts";
import type { Diagnostic } from "../types.ts";
import { calls, neededFullEngine } from "./calls.ts";
import { port } from "./port.ts";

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

async function outcome({ method, args }: Request): Promise<Reply> {
  try {
    return { value: await Reflect.apply(calls[method], undefined, args) };
  } catch (thrown) {
    return explain(thrown);
  }
}

async function answer(request: Request): Promise<void> {
  try {
    const reply = await outcome(request);
    // After a crash the engine cannot be asked.
    if (!("crash" in reply) && neededFullEngine()) port.postMessage({ needsFullEngine: true } satisfies Reply);
    else port.postMessage(reply, buffersIn(reply));
  } catch (thrown) {
    port.postMessage(explain(thrown));
  }
}

let previous = Promise.resolve();
port.addEventListener("message", ({ data }) => {
  previous = previous.then(() => answer(data));
});
port.addEventListener("messageerror", () => port.postMessage(explain(new Error("A request was unreadable."))));
