import { signal } from "@preact/signals";
import { Fragment, h, type VNode } from "preact";

type DialogName = "places" | "menu" | "about";

const shown = signal<DialogName | undefined>(undefined);

/** The one dialog that may lie over the map. */
export const dialog = {
  shown,
  show(name: DialogName): void {
    shown.value = name;
  },
  close(): void {
    shown.value = undefined;
  },
};

export type PanelName = "details" | "impact" | "edit";

const beside = signal<PanelName | undefined>(undefined);

/** The one panel that may stand at the map's side. */
export const panel = {
  shown: beside,
  toggle(name: PanelName): void {
    beside.value = beside.value === name ? undefined : name;
  },
};

/** Ends a step, and says whether the user went through with it. */
export type Done = (accepted: boolean) => void;

/** The step on the screen: a dialog that something is waiting for. */
export const step = signal<{ content: VNode; done: Done } | undefined>(undefined);

/** Shows a step in place of any other, and resolves when it ends. */
export function ask(render: (done: Done) => VNode): Promise<boolean> {
  step.peek()?.done(false);
  dialog.close();
  return new Promise((resolve) => {
    const done: Done = (accepted) => {
      if (step.peek()?.done === done) step.value = undefined;
      resolve(accepted);
    };
    step.value = { content: h(Fragment, { key: done }, render(done)), done };
  });
}
