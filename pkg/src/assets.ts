// Where the package's own files are. The app's single HTML file has another module in place of this one.

export type Build = "single" | "threads" | "small";

// Bundlers find files by this exact form of expression, here and in `new Worker` below.
export function moduleUrl(build: Build): URL {
  if (build === "small") return new URL("./engine-small.wasm", import.meta.url);
  return build === "threads"
    ? new URL("./engine-threads.wasm", import.meta.url)
    : new URL("./engine-single.wasm", import.meta.url);
}

export function tablesUrl(): URL {
  return new URL("./tables.bin", import.meta.url);
}

export function workerUrl(): URL {
  const name = "worker.js";
  return new URL(name, moduleUrl("single"));
}

export async function fetchAsset(url: URL): Promise<ArrayBuffer> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return response.arrayBuffer();
}

export function newBrowserWorker(): Worker {
  if (moduleUrl("single").origin === location.origin) {
    return new Worker(new URL("./worker.js", import.meta.url), { type: "module" });
  }
  // A worker's script must be of the page's own origin, but may import from another, such as a CDN.
  const script = `import ${JSON.stringify(workerUrl())};`;
  return new Worker(URL.createObjectURL(new Blob([script], { type: "text/javascript" })), { type: "module" });
}
