import { useEffect, useRef, useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import { playOrPause } from "../app/revise.ts";
import { current } from "../app/session.ts";
import { Timeline } from "../controls/Timeline.tsx";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { Legend } from "../views/ViewPanel.tsx";
import { choice, viewOf } from "../views/views.ts";
import { Model } from "./model.ts";
import "./view3d.css";

const STRETCHES = [1, 2, 5, 10, 50, 200];

export function showView3D(flood: Flood): Promise<boolean> {
  return ask((done) => <View3D first={flood} done={done} />);
}

/** So that flat land has some shape. */
function firstStretch({ sim: { grid }, ground }: Flood): number {
  const heights = ground
    .peek()
    .bed.filter((height, cell) => cell % 7 === 0 && Number.isFinite(height))
    .sort();
  const relief = (heights[heights.length - 1] - heights[0]) / (Math.max(grid.width, grid.height) * grid.cellSize);
  return STRETCHES.find((stretch) => stretch * relief > 0.03) ?? 1;
}

function View3D({ first, done }: { first: Flood; done: Done }) {
  const flood = current.value ?? first;
  const stage = useRef<HTMLDivElement>(null);
  const [model, setModel] = useState<Model>();
  const [stretch, setStretch] = useState(() => firstStretch(flood));
  const [hasFailed, setFailed] = useState(false);
  useEffect(() => {
    const fail = () => setFailed(true);
    const making = stage.current && Model.of(flood, stage.current, fail).catch(fail);
    void making?.then((made) => made && setModel(made));
    return () => void making?.then((made) => made?.dispose());
  }, [flood]);
  useEffect(() => model?.stretch(stretch), [model, stretch]);
  const [view, state] = [viewOf(choice.value, flood.sim), flood.state.value];
  return (
    <Dialog title={t`3D view`} look="whole" onClose={() => done(false)}>
      <div class="view3d">
        {hasFailed && (
          <p class="problem" role="alert">
            {t`The 3D view needs WebGL2, which this browser lacks or has just lost. Close it and try again. The map shows the same flood.`}
          </p>
        )}
        <div
          ref={stage}
          class="stage"
          role="application"
          aria-label={t`The flood in 3D. The arrow keys turn it, and plus and minus zoom.`}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the model takes keys.
          tabIndex={0}
          hidden={hasFailed}
          onKeyDown={(event) => model?.press(event.key) && event.preventDefault()}
        />
        <div class="transport">
          <IconButton
            icon={state === "playing" ? "pause" : "play"}
            label={state === "playing" ? t`Pause` : t`Play`}
            look="primary"
            onClick={() => playOrPause(flood)}
          />
          <Timeline flood={flood} />
          <select
            aria-label={t`Heights are stretched by`}
            title={t`Heights are stretched by`}
            value={stretch}
            onChange={({ currentTarget }) => setStretch(Number(currentTarget.value))}
          >
            {STRETCHES.map((times) => (
              <option key={times} value={times}>
                {t`Heights ×${times}`}
              </option>
            ))}
          </select>
        </div>
        {view.scale && <Legend title={view.title} scale={view.scale} />}
      </div>
    </Dialog>
  );
}
