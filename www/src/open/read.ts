// Files that are read whole. A terrain that is imported never is.

import { t } from "../language/t.ts";
import { figure } from "../ui/format.ts";

/** The most that is read at once. Files are copied to the engine, whose whole memory is 2 GiB. */
const MOST_BYTES = 512e6;

export function checkSize(name: string, size: number, most = MOST_BYTES): void {
  if (size <= most) return;
  throw new Error(
    t`${name}: ${figure(size / 1e6)} MB is more than the ${most / 1e6} MB that the app can hold. A terrain of any size can be opened alone, and cropped.`,
  );
}

export async function bytesOf(file: File, length = file.size): Promise<Uint8Array> {
  checkSize(file.name, length);
  // A folder has no bytes to slice, and fails only if it is read whole.
  const buffer = await (length < file.size ? file.slice(0, length) : file).arrayBuffer().catch(() => {
    throw new Error(t`${file.name}: this cannot be read. If it is a folder, open it and choose the files in it.`);
  });
  return new Uint8Array(buffer);
}

export async function readAll(files: File[]): Promise<Record<string, Uint8Array>> {
  let total = 0;
  for (const { name, size } of files) {
    checkSize(name, size);
    total += size;
    checkSize(t`${name} and the files before it`, total);
  }
  return Object.fromEntries(await Promise.all(files.map(async (file) => [file.name, await bytesOf(file)])));
}
