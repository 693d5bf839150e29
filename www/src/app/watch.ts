// Offers a way forward when the flood on the map is too slow, or has failed.

import { effect } from "@preact/signals";
import { watchForLongRun } from "../flood/preview.ts";
import { t } from "../language/t.ts";
import { tell } from "../messages/messages.ts";
import { replay, restart, restarted } from "./revise.ts";
import { current } from "./session.ts";

export function watchFloods(): void {
  effect(() => {
    const flood = current.value;
    if (!flood) return;
    return watchForLongRun(flood, (cell_size) => {
      const { terrain, ...rest } = restarted(flood);
      const preview = flood.project.preview ?? { cellSize: terrain.cell_size };
      void restart(flood, { preview, scenario: { ...rest, terrain: { ...terrain, cell_size } } });
    });
  });
  effect(() => {
    const flood = current.value;
    if (!flood?.failure.value) return;
    const action = { label: t`Start again`, run: () => replay(flood) };
    const text = `${flood.failure.value}\n${t`Your scenario is kept.`}`;
    tell({ topic: "failure", title: t`The run stopped early`, text, action });
  });
}
