// A screen in a museum: it plays each example with its story, and forgets what a visitor did once they have gone.

import { effect } from "@preact/signals";
import { address } from "../app/mode.ts";
import { dialog, step } from "../app/panels.ts";
import { current, examples, openExample } from "../app/session.ts";
import { floodMap } from "../map/MapView.tsx";
import { stopPicking } from "../map/picking.ts";
import { messages } from "../messages/messages.ts";
import { preferences } from "../persistence/preferences.ts";
import { choice } from "../views/views.ts";
import { story, tellStory, turnTo } from "./story.ts";

/** How long (s) a flood that has played to its end stays on the screen. */
const REST = 10;

export async function runKiosk(idleSeconds: number): Promise<void> {
  const [firstChoice, firstPreferences] = [choice.peek(), preferences.peek()];
  const asked = examples.peek().filter(({ name }) => name === address.example);
  const shown = asked.length > 0 ? asked : examples.peek();
  let [turn, isTouched] = [0, false];
  let timer: ReturnType<typeof setTimeout> | undefined;
  const wait = (seconds: number) => {
    clearTimeout(timer);
    timer = setTimeout(next, 1000 * seconds);
  };

  async function next(): Promise<void> {
    // A visitor's language came with a reload, and goes with one.
    const home = history.state?.kiosk;
    if (home && home !== location.href && turn > 0) return location.replace(home);
    dialog.close();
    step.peek()?.done(false);
    stopPicking();
    [choice.value, preferences.value, messages.value, isTouched] = [firstChoice, firstPreferences, [], false];
    await openExample(shown[turn++ % shown.length]);
    const flood = current.peek();
    floodMap.peek()?.fit();
    if (flood) await tellStory(flood, true);
    wait(idleSeconds);
  }

  if (!history.state?.kiosk) history.replaceState({ kiosk: location.href }, "");
  for (const type of ["pointerdown", "keydown", "wheel"]) {
    const touch = () => {
      isTouched = true;
      wait(idleSeconds);
    };
    addEventListener(type, touch, { capture: true, passive: true });
  }
  effect(() => {
    const { flood, scenes = [], index } = story.value ?? {};
    if (!flood || flood !== current.value || flood.state.value === "paused") return;
    const due = scenes.findLastIndex(({ time }) => time <= flood.time.value);
    if (isTouched) return;
    if (due > (index ?? 0)) queueMicrotask(() => turnTo(due, true));
    if (flood.state.value !== "playing") wait(Math.min(REST, idleSeconds));
  });
  await next();
}
