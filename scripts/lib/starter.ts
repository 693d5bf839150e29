// The starter: the engine with only the code that the examples run, so that a first flood needs a small download.
// pkg/src/worker/starter.ts says how it is completed when more is needed.

import { readFileSync } from "node:fs";
import {
  Binary,
  extended,
  FUNCREF,
  join,
  KIND,
  leb,
  list,
  named,
  OP,
  Reader,
  SECTION,
  sized,
} from "../../pkg/src/worker/binary.ts";
import { HOLES, STUBS } from "../../pkg/src/worker/starter.ts";
import { enginePath, linkerMap, type Variant } from "./engine.ts";
import { rehearse } from "./rehearsal.ts";
import { fail } from "./shell.ts";

/** Which of these run depends on timing, so a rehearsal may miss them. */
const ALWAYS = /rayon|crossbeam|dlmalloc|std(\[\w+\])?::(sync|sys|thread)|::crew::/;
/** Large constants that are left out, and the only functions that read them: coordinate systems and Asian encodings. */
const TABLES = /EPSG_TABLE|encoding_rs4data/;
const READERS = /::epsg::entries|encoding_rs(\[\w+\])?::(variant|data)::/;
/** Where each function marks that it ran: the far end of a stack of 1 MiB. */
const MARKS = 1024;

/** The engine as it is shipped. A profiler needs the names of functions, and nobody else should have to download them. */
export function shippedEngine(variant: Variant): Uint8Array {
  const bytes = readFileSync(enginePath(variant));
  return process.env.FLOODSTEP_KEEP_NAMES ? bytes : new Binary(bytes).write({ [SECTION.custom]: () => undefined });
}

/** By function index. */
function namesOf({ sections }: Binary): Map<number, string> {
  for (const reader of sections.flatMap(([id, content]) => (id === SECTION.custom ? [new Reader(content)] : []))) {
    if (reader.name() !== "name") continue;
    while (reader.number() !== 1) reader.sized();
    return new Map(new Reader(reader.sized()).list((entry) => [entry.number(), entry.name()] as const));
  }
  return fail("the engine has no names for its functions.");
}

function withMarks(binary: Binary): Uint8Array<ArrayBuffer> {
  const marked = (body: Uint8Array, index: number) => {
    const reader = new Reader(body);
    reader.list((locals) => [locals.number(), locals.take(1)]);
    const mark = [OP.const32, ...leb(MARKS + index, true), OP.const32, 1, OP.store8, 0, 0];
    return sized(body.subarray(0, reader.at), mark, body.subarray(reader.at));
  };
  return binary.write({
    [SECTION.code]: () => list(binary.items(SECTION.code, (reader) => reader.sized()).map(marked)),
  });
}

/** Where in memory each of the `TABLES` is, and its length. */
function tablesOf(variant: Variant): [address: number, length: number][] {
  const symbols = readFileSync(linkerMap(variant), "utf8").matchAll(/^ *(\w+) +\w+ +(\w+) .*:\(\.rodata\.(.*)\)$/gm);
  return [...symbols]
    .filter(([, , , name]) => TABLES.test(name))
    .map(([, address, length]): [number, number] => [Number.parseInt(address, 16), Number.parseInt(length, 16)])
    .filter(([, length]) => length > 300);
}

export async function makeStarter(variant: Variant): Promise<Uint8Array> {
  const shipped = Buffer.from(shippedEngine(variant));
  const memory = Buffer.from(await rehearse(variant, withMarks(new Binary(shipped))));

  const holes = tablesOf(variant).map(([address, length]) => [
    shipped.indexOf(memory.subarray(address, address + length)),
    address,
    length,
  ]);
  if (holes.length === 0 || holes.flat().includes(-1)) fail("the engine's large tables were not found in it.");
  for (const [start, , length] of holes) shipped.fill(0, start, start + length);
  const binary = new Binary(shipped);

  const names = namesOf(new Binary(readFileSync(enginePath(variant))));
  const imported = binary.imports().filter(({ kind }) => kind === KIND.function);
  const state = binary.state();
  const stubs = state.filter(({ kind }) => kind === KIND.table).length;
  const parameters = binary.items(SECTION.type, (reader) => [reader.take(1), reader.sized(), reader.sized()][1].length);
  const types = binary.items(SECTION.function, (reader) => reader.number());
  const callSlot = (slot: number, type: number) => [
    OP.const32,
    ...leb(slot, true),
    OP.callIndirect,
    ...leb(type),
    stubs,
  ];
  const bodies = binary
    .items(SECTION.code, (reader) => reader.sized())
    .map((body, index) => {
      const name = names.get(imported.length + index) ?? "";
      if (memory[MARKS + index] && READERS.test(name)) fail(`the rehearsal ran ${name}, whose table a starter lacks.`);
      if (memory[MARKS + index] || ALWAYS.test(name)) return sized(body);
      const pass = Array.from({ length: parameters[types[index]] }, (_, local) => [OP.localGet, local]);
      return sized([0], callSlot(0, parameters.length), ...pass, callSlot(index + 1, types[index]), [OP.end]);
    });
  const exports = [
    ...imported.map((entry, index) => ({ ...entry, index })),
    ...state,
    { name: STUBS, kind: KIND.table, index: stubs },
  ];
  const starter = binary.write({
    [SECTION.custom]: () => undefined,
    [SECTION.type]: (own) => extended(own, [[0x60, 0, 0]]),
    [SECTION.table]: (own) => extended(own, [[FUNCREF, 0, ...leb(bodies.length + 1)]]),
    [SECTION.export]: (own) =>
      extended(
        own,
        exports.map(({ name, kind, index }) => join([named(name), [kind], leb(index)])),
      ),
    [SECTION.code]: () => list(bodies),
  });
  return join([starter, [SECTION.custom], sized(named(HOLES), new Uint8Array(Uint32Array.from(holes.flat()).buffer))]);
}
