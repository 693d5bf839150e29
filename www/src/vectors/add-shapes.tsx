import { inspect, type VectorInfo } from "floodstep";
import { ask } from "../app/panels.ts";
import { revise } from "../app/revise.ts";
import { current, whileOpening } from "../app/session.ts";
import { t } from "../language/t.ts";
import { dismiss } from "../messages/messages.ts";
import { bytesOf } from "../open/read.ts";
import { type Use, withShapes } from "./uses.ts";
import { VectorStep } from "./VectorStep.tsx";

/** Asks what the shapes in `file` are, and restarts the open flood with them. Resolves to whether it did. */
export async function addShapes(file: File): Promise<boolean> {
  const { name } = file;
  const flood = current.value;
  let bytes!: Uint8Array;
  let info!: VectorInfo;
  const read = await whileOpening(name, async () => {
    if (!flood) throw new Error(t`${name}: shapes need a terrain to lie on. Open that first.`);
    bytes = await bytesOf(file);
    const found = await inspect(name, file);
    if (found.kind !== "vector" || found.points + found.lines + found.polygons === 0) {
      throw new Error(t`${name}: there are no points, lines or polygons in this file.`);
    }
    info = found;
  });
  if (!read || !flood) return false;
  dismiss("problem");
  const add = (use: Use, signal: AbortSignal) => {
    const { tables, files } = withShapes(flood.scenario.peek(), flood.project.files, name, bytes, use);
    return revise(flood, t`Added ${name}`, tables, signal, files);
  };
  return ask((done) => <VectorStep name={name} info={info} flood={flood} add={add} done={done} />);
}
