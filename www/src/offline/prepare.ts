// Once the first flood plays, the rest of the app is fetched: for speed, and to work offline.

import { signal } from "@preact/signals";
import { preload } from "floodstep";
import { isStandalone } from "../app/mode.ts";
import { registerServiceWorker } from "../isolation/isolate.ts";

/** The first flood has the network and the processor to itself for this long. */
const DELAY_MS = 5000;

type InstallPrompt = Event & { prompt(): Promise<unknown> };

export const isOfflineReady = signal(false);
export const installable = signal<InstallPrompt | undefined>(undefined);

addEventListener("beforeinstallprompt", (event) => {
  event.preventDefault();
  installable.value = event as InstallPrompt;
});

export function install(): void {
  void installable.value?.prompt();
  installable.value = undefined;
}

export function prepareOffline(): void {
  const { connection } = navigator as Navigator & { connection?: { saveData: boolean } };
  if (isStandalone || connection?.saveData) return;
  setTimeout(async () => {
    try {
      await preload();
      const worker = (await registerServiceWorker())?.active;
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        isOfflineReady.value = true;
      };
      worker?.postMessage("keep", [port2]);
    } catch {
      // The network has gone, or service workers are forbidden. Each part is still fetched when it is needed.
    }
  }, DELAY_MS);
}
