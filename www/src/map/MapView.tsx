import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { explored } from "../explorer/spot.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { IconButton } from "../ui/Icon.tsx";
import { FloodMap } from "./flood-map.ts";
import { Probe } from "./Probe.tsx";
import { givePick, type Point, picking, selector } from "./picking.ts";
import "./map.css";

export const floodMap = signal<FloodMap | undefined>(undefined);

/** A click that nothing is waiting for, and that selects nothing, opens the explorer. */
function onPick(at: Point, isLeft: boolean): boolean {
  if (givePick(at) || selector.value?.(at)) return true;
  explored.value = { at, isLeft };
  return false;
}

/** The map fills the window. `children` float in the clearing that the panels leave. */
export function MapView({
  flood,
  isBesideTools,
  children,
}: {
  flood?: Flood;
  isBesideTools: boolean;
  children: ComponentChildren;
}) {
  const [target, clearing, scaleBar] = [
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
    useRef<HTMLDivElement>(null),
  ];
  const map = floodMap.value;

  useLayoutEffect(() => {
    if (!target.current || !clearing.current || !scaleBar.current) return;
    floodMap.value = new FloodMap(
      { target: target.current, clearing: clearing.current, scaleBar: scaleBar.current },
      onPick,
    );
  }, [target, clearing, scaleBar]);
  useLayoutEffect(() => flood && map?.show(flood), [map, flood]);
  useLayoutEffect(() => {
    if (!isBesideTools || !clearing.current) return;
    // They are loaded late, so the room that they take is known only then.
    const resizing = new ResizeObserver(() => map?.refit(true));
    resizing.observe(clearing.current);
    return () => {
      resizing.disconnect();
      requestAnimationFrame(() => map?.refit());
    };
  }, [map, clearing, isBesideTools]);

  return (
    <>
      <div
        ref={target}
        class={picking.value ? "map placing" : "map"}
        role="application"
        aria-label={t`Map. The arrow keys move it, by less with Shift. Plus and minus zoom, and Enter picks the middle.`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the map takes keys.
        tabIndex={0}
      />
      <div ref={clearing} class="clearing">
        <div class="notices">{children}</div>
        <div class="margin">
          <div ref={scaleBar} class="scale-bar" />
          {flood?.scenario.value.credits?.length ? (
            <p class="credits">{flood.scenario.value.credits.join(" · ")}</p>
          ) : null}
        </div>
        <div class="zoom card">
          <IconButton icon="plus" label={t`Zoom in`} onClick={() => map?.zoom(1)} />
          <IconButton icon="minus" label={t`Zoom out`} onClick={() => map?.zoom(-1)} />
          <IconButton icon="fit" label={t`Show the whole map`} onClick={() => map?.fit()} />
        </div>
      </div>
      {flood && map && <Probe flood={flood} map={map} />}
    </>
  );
}
