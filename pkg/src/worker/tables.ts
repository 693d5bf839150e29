// The engine's large tables, of coordinate systems and code pages. src/tables.rs says why they are a file of their own.

import type { Bytes, Method } from "../protocol.ts";
import type { Diagnostic } from "../types.ts";

interface TableUser {
  supplyTables(bytes: Uint8Array): boolean;
  missedTables(): boolean;
}

/** These wait for the tables. `update` changes the flood, so it cannot be repeated; the others are slow, and mostly need them. */
const NEVER_REPEATED: Method[] = ["update", "importTerrain", "fetchPlace"];

/** Set while the engine lacks its tables. */
let lacking: { engine: TableUser; address: string } | undefined;

function refusal(code: Diagnostic["code"], problem: string): Diagnostic {
  return { message: `tables.bin: ${problem}`, code, place: "tables.bin", values: {} };
}

/** Gives the engine its tables, or notes the address from which to fetch them when a call needs them. */
export function setTables(engine: TableUser, tables: Bytes | string): void {
  if (typeof tables === "string") lacking = { engine, address: tables };
  else if (engine.supplyTables(tables)) lacking = undefined;
  else
    throw refusal("damaged_file", "it is damaged, or is of another release. Serve the one that came with the engine.");
}

async function read(address: string): Promise<Bytes> {
  if (address.startsWith("file:")) return process.getBuiltinModule("node:fs").readFileSync(new URL(address));
  const bytes = await fetch(address)
    .then((response) => (response.ok ? response.arrayBuffer() : undefined))
    .catch(() => undefined);
  if (!bytes)
    throw refusal("service_failed", "this part of the engine did not load. Check the connection, and try again.");
  return new Uint8Array(bytes);
}

/** Runs a call. If the engine missed a table, the outcome is wrong: the tables are fetched, and the call runs again. */
export async function withTables(method: Method, call: () => Promise<unknown>): Promise<unknown> {
  if (!lacking) return call();
  const { engine, address } = lacking;
  if (!NEVER_REPEATED.includes(method)) {
    const outcome = call();
    // A refusal may be due to the miss. An `Error` is a crash, after which the engine cannot be asked.
    const hasCrashed = await outcome.then(
      () => false,
      (thrown) => thrown instanceof Error,
    );
    if (hasCrashed || !engine.missedTables()) return outcome;
  }
  setTables(engine, await read(address));
  return call();
}
