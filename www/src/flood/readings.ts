// Ways to keep up with a flood that is running, without holding it back.

import { effect } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import type { Flood } from "./flood.ts";

/** Runs `work` when asked, one at a time: all that is asked for meanwhile makes one more run. */
export function oneAtATime(work: () => Promise<unknown>): () => void {
  let [isWanted, isBusy] = [false, false];
  return async () => {
    isWanted = true;
    if (isBusy) return;
    isBusy = true;
    while (isWanted) {
      isWanted = false;
      // A failed engine is reported by the flood itself.
      await work().catch(() => {});
    }
    isBusy = false;
  };
}

/** Reads whenever the clock has moved or the flood was edited, at most every `ms`; and at once for a new `key`. */
export function useReading<T>(flood: Flood, read: () => Promise<T>, key = "", ms = 1000): T | undefined {
  const [reading, setReading] = useState<{ flood: Flood; key: string; value: T }>();
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let [delay, isLive] = [0, true];
    const ask = oneAtATime(() => read().then((value) => isLive && setReading({ flood, key, value })));
    const stop = effect(() => {
      void [flood.shownTime.value, flood.scenario.value];
      timer ??= setTimeout(() => {
        [timer, delay] = [undefined, ms];
        ask();
      }, delay);
    });
    return () => {
      isLive = false;
      stop();
      clearTimeout(timer);
    };
  }, [flood, key, ms]);
  return reading?.flood === flood && reading.key === key ? reading.value : undefined;
}
