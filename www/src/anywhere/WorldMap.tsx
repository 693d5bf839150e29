import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../language/t.ts";
import { BoxEditor } from "../ui/BoxEditor.tsx";
import { IconButton } from "../ui/Icon.tsx";
import type { BaseMap } from "./base-map.ts";

export function WorldMap({ map, address }: { map: BaseMap; address: string }) {
  const target = useRef<HTMLDivElement>(null);
  const [drawing, setDrawing] = useState(false);
  useLayoutEffect(() => {
    map.attach(target.current ?? undefined);
    return () => map.attach(undefined);
  }, [map]);
  useEffect(() => map.load(address), [map, address]);
  return (
    <figure class="world">
      <div>
        <div
          ref={target}
          class="world-map"
          role="application"
          aria-label={t`Map of the world. The arrow keys move it under the box, and plus and minus zoom.`}
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the map takes keys.
          tabIndex={0}
        />
        <BoxEditor
          box={map.shares.value}
          drag={drawing ? "draw" : "nothing"}
          onChange={(shares) => {
            map.shares.value = shares;
          }}
          onDrawn={() => setDrawing(false)}
        />
        <div class="tools card">
          <IconButton icon="plus" label={t`Zoom in`} onClick={() => map.zoom(1)} />
          <IconButton icon="minus" label={t`Zoom out`} onClick={() => map.zoom(-1)} />
          <IconButton icon="draw" label={t`Draw a new box`} pressed={drawing} onClick={() => setDrawing(!drawing)} />
        </div>
        {map.credit.value && <p class="credits">{map.credit.value}</p>}
      </div>
      <figcaption>
        {map.problem.value ? (
          <small role="status">{t`${map.problem.value} You can still search, or give the box in degrees.`}</small>
        ) : (
          <small>
            {drawing ? t`Drag across the map to draw the box.` : t`Move the map under the box, or drag its corners.`}
          </small>
        )}
      </figcaption>
    </figure>
  );
}
