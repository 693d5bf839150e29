// Small records in the browser's storage, which may be full or forbidden. Each carries the version of its format.

export function readLocal<Record extends object>(key: string, version: number): Partial<Record> {
  try {
    const stored = JSON.parse(localStorage.getItem(key) ?? "");
    return stored.version === version ? stored : {};
  } catch {
    return {};
  }
}

/** Says whether it was kept. Without a `record`, it is removed. */
export function writeLocal(key: string, version: number, record?: object): boolean {
  try {
    if (record) localStorage.setItem(key, JSON.stringify({ ...record, version }));
    else localStorage.removeItem(key);
    return true;
  } catch {
    return false;
  }
}
