// Just enough of WebAssembly's binary format (core specification, chapter 5) to take a module apart by its sections.

export const SECTION = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  start: 8,
  element: 9,
  code: 10,
  data: 11,
};
export const KIND = { function: 0, table: 1, memory: 2, global: 3 };
export const OP = { end: 0x0b, callIndirect: 0x11, localGet: 0x20, store8: 0x3a, const32: 0x41 };
export const FUNCREF = 0x70;

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

export type Piece = Uint8Array | number[];
export type Section = [id: number, content: Uint8Array];

export class Reader {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** LEB128. A signed one is only ever skipped. */
  number(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 0x7f) * scale;
      if (!(byte >= 0x80)) return value;
    }
  }

  take(length: number): Uint8Array {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  sized(): Uint8Array {
    return this.take(this.number());
  }

  name(): string {
    return new TextDecoder().decode(this.sized());
  }

  list<T>(item: (reader: Reader) => T): T[] {
    return Array.from({ length: this.number() }, () => item(this));
  }

  /** Of a table or a memory, as they are written. */
  limits(): Uint8Array {
    const start = this.at;
    const hasMost = this.number() & 1;
    this.number();
    if (hasMost) this.number();
    return this.bytes.subarray(start, this.at);
  }
}

/** Unsigned LEB128; or signed, for an operand that is not negative. */
export function leb(value: number, isSigned = false): number[] {
  return value < (isSigned ? 0x40 : 0x80) ? [value] : [(value & 0x7f) | 0x80, ...leb(value >>> 7, isSigned)];
}

export function join(pieces: Piece[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

export const sized = (...pieces: Piece[]) => join([leb(join(pieces).length), ...pieces]);
export const named = (name: string) => sized(new TextEncoder().encode(name));
export const list = (items: Piece[]) => join([leb(items.length), ...items]);

/** A list with more items at its end. */
export function extended(content: Uint8Array, items: Piece[]): Uint8Array {
  const reader = new Reader(content);
  return join([leb(reader.number() + items.length), content.subarray(reader.at), ...items]);
}

export class Binary {
  readonly sections: Section[] = [];

  constructor(bytes: Uint8Array) {
    const reader = new Reader(bytes.subarray(HEADER.length));
    while (reader.at < reader.bytes.length) this.sections.push([reader.number(), reader.sized()]);
  }

  /** The items of a section that is a list. */
  items<T>(id: number, item: (reader: Reader) => T): T[] {
    return new Reader(this.sections.find(([other]) => other === id)?.[1] ?? new Uint8Array(1)).list(item);
  }

  /** The module with some sections changed, and those that become undefined left out. */
  write(changes: Record<number, (content: Uint8Array) => Piece | undefined>): Uint8Array<ArrayBuffer> {
    return writeModule(this.sections.map(([id, content]) => [id, changes[id] ? changes[id](content) : content]));
  }

  /** The engine imports only functions and, with threads, its memory. */
  imports(): { module: string; name: string; kind: number }[] {
    return this.items(SECTION.import, (reader) => {
      const [module, name, kind] = [reader.name(), reader.name(), reader.number()];
      void (kind === KIND.memory ? reader.limits() : reader.number());
      return { module, name, kind };
    });
  }

  /** The tables, memory and globals that the module makes for itself, each with the type by which it can be imported. */
  state(): { name: string; kind: number; index: number; type: Piece }[] {
    const types = {
      table: this.items(SECTION.table, (reader) => join([reader.take(1), reader.limits()])),
      memory: this.items(SECTION.memory, (reader) => reader.limits()),
      // Each starts as a constant integer.
      global: this.items(
        SECTION.global,
        (reader) => [reader.take(2), reader.take(1), reader.number(), reader.take(1)][0] as Piece,
      ),
    };
    return (["table", "memory", "global"] as const).flatMap((kind) =>
      types[kind].map((type, index) => ({ name: `${kind} ${index}`, kind: KIND[kind], index, type })),
    );
  }
}

export function writeModule(sections: [id: number, content: Piece | undefined][]): Uint8Array<ArrayBuffer> {
  return join([HEADER, ...sections.flatMap(([id, content]) => (content ? [[id], sized(content)] : []))]);
}
