import { useEffect } from "preact/hooks";
import { panel } from "../app/panels.ts";
import { current } from "../app/session.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { showSettings } from "../settings/Settings.tsx";
import { Action } from "../ui/Action.tsx";
import { Choices } from "../ui/Choices.tsx";
import { clock } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { fromStart, selection } from "./actions.ts";
import { CellChoice } from "./CellChoice.tsx";
import { LooseGround } from "./LooseGround.tsx";
import { UndoButtons, Workbench } from "./Workbench.tsx";

export function EditPanel({ flood }: { flood: Flood }) {
  // Nobody can draw well on water that moves.
  useEffect(() => {
    const wasPlaying = current.peek()?.state.peek() === "playing";
    current.peek()?.pause();
    return () => wasPlaying && current.peek()?.play();
  }, []);
  const time = flood.time.value;
  return (
    <aside class="details workbench card" aria-label={t`Edit`}>
      <header>
        <h2>{t`Edit`}</h2>
        <UndoButtons />
        <IconButton icon="close" label={t`Close the tools`} onClick={() => panel.toggle("edit")} />
      </header>
      {time > 0 && time < flood.duration.value && (
        <Choices
          label={t`When a change happens`}
          look="tabs"
          options={[
            { value: false, label: t`From now` },
            { value: true, label: t`From the start` },
          ]}
          value={fromStart.value}
          onChange={(value) => {
            fromStart.value = value;
          }}
        />
      )}
      <Workbench flood={flood} />
      {!selection.value && time > 0 && time < flood.duration.value && !fromStart.value && (
        <small>{t`A change is written into the scenario at ${clock(time)}, so the run can be repeated.`}</small>
      )}
      {!selection.value && <LooseGround flood={flood} />}
      {!selection.value && <CellChoice flood={flood} />}
      {!selection.value && <Action label={t`All settings`} run={() => showSettings(flood)} />}
    </aside>
  );
}
