// Completes a starter: the engine without the code that a first flood does not need (scripts/lib/starter.ts makes it).
//
// Each function that was left out is a stub. It calls slot 0 of the table `STUBS`, and then its own slot. The first such
// call fetches the whole engine, and starts it on the starter's own memory, tables and globals, where it fills those slots.

import { Binary, extended, FUNCREF, join, KIND, leb, list, named, OP, SECTION, writeModule } from "./binary.ts";

export const STUBS = "stubs";
/** A custom section. For each piece of data that was left out: where it is in the engine's file, where in memory, and its length. */
export const HOLES = "holes";

/** The engine cannot wait, so this blocks. */
function readNow(address: string): Uint8Array {
  if (address.startsWith("file:")) return process.getBuiltinModule("node:fs").readFileSync(new URL(address));
  const request = new XMLHttpRequest();
  request.open("GET", address, false);
  request.responseType = "arraybuffer";
  try {
    request.send();
    if (request.status === 200) return new Uint8Array(request.response);
  } catch {
    // It is told below.
  }
  throw new DOMException("The rest of the engine did not load. Check the connection, and start again.", "NetworkError");
}

/** The engine, made to import all of its state and to leave that as it finds it. */
function asGuest(whole: Uint8Array): Uint8Array<ArrayBuffer> {
  const binary = new Binary(whole);
  const state = binary.state();
  const first = binary.imports().filter(({ kind }) => kind === KIND.function).length;
  const functions = binary.items(SECTION.function, (reader) => reader.number()).map((_, index) => leb(first + index));
  const stubs = state.filter(({ kind }) => kind === KIND.table).length;
  const imports = [...state, { name: STUBS, kind: KIND.table, type: [FUNCREF, 0, 0] }];
  const none = () => undefined;
  return binary.write({
    [SECTION.import]: (own) =>
      extended(
        own,
        imports.map(({ name, kind, type }) => join([named("starter"), named(name), [kind], type])),
      ),
    [SECTION.element]: (own) => extended(own, [join([[2, stubs, OP.const32, 1, OP.end, 0], list(functions)])]),
    [SECTION.data]: () => list(binary.items(SECTION.data, () => [1, 0])),
    ...Object.fromEntries((["table", "memory", "global", "export", "start"] as const).map((id) => [SECTION[id], none])),
  });
}

/** A table takes only WebAssembly's own functions. */
function asWasm(run: () => void): unknown {
  const bytes = writeModule([
    [SECTION.type, list([[0x60, 0, 0]])],
    [SECTION.import, list([join([named(""), named(""), [KIND.function, 0]])])],
    [SECTION.export, list([join([named("run"), [KIND.function, 0]])])],
  ]);
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { "": { "": run } }).exports.run;
}

/** `exports` are the starter's, which include all that it imports. `address` is the whole engine's. */
export function completeOnDemand(starter: WebAssembly.Module, exports: WebAssembly.Exports, address: string): void {
  const stubs = exports[STUBS] as WebAssembly.Table;
  const complete = () => {
    const whole = readNow(address);
    const holes = new Uint32Array(WebAssembly.Module.customSections(starter, HOLES)[0]);
    const memory = new Uint8Array((exports.memory as WebAssembly.Memory).buffer);
    for (let at = 0; at < holes.length; at += 3) {
      const [inFile, inMemory, length] = holes.subarray(at, at + 3);
      memory.set(whole.subarray(inFile, inFile + length), inMemory);
    }
    const guest = new WebAssembly.Module(asGuest(whole));
    new WebAssembly.Instance(
      guest,
      Object.fromEntries(WebAssembly.Module.imports(guest).map(({ module }) => [module, exports])),
    );
    stubs.set(
      0,
      asWasm(() => {}),
    );
  };
  stubs.set(0, asWasm(complete));
}
