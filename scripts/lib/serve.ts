// A static host on loopback, for the browser tests and the benchmark.

import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";

/** These give a page shared memory, and so threads. */
const ISOLATION_HEADERS = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

export interface ServeOptions {
  /** Send the isolation headers. */
  isolated?: boolean;
  /** The sub-path to serve under, with a slash at both ends. */
  base?: string;
  /** Sees each request first, and returns true if it took the request over. */
  intercept?: (request: IncomingMessage, response: ServerResponse) => boolean;
}

export interface Site {
  /** The address of the folder, with its final slash. */
  url: string;
  close(): Promise<void>;
}

export async function serve(folder: string, options: ServeOptions = {}): Promise<Site> {
  const { isolated = false, base = "/", intercept } = options;
  const sendFile = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (isolated) response.setHeaders(new Headers(ISOLATION_HEADERS));
    if (intercept?.(request, response)) return;
    if (request.url?.startsWith(base)) {
      request.url = request.url.slice(base.length - 1);
      sendFile(request, response);
    } else {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`,
    async close() {
      if (!server.listening) return;
      server.close().closeAllConnections();
      await once(server, "close");
    },
  };
}
