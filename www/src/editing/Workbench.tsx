import { useEffect } from "preact/hooks";
import { redoable, undoable } from "../app/history.ts";
import { redo, undo } from "../app/revise.ts";
import { ALL_LISTS, entriesOf, isOver } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { floodMap } from "../map/MapView.tsx";
import { stopPicking } from "../map/picking.ts";
import { clock, words } from "../ui/format.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { draw, selectedEntry, selection, sketch, tryChange } from "./actions.ts";
import { showHandles } from "./handles.ts";
import { Inspector } from "./Inspector.tsx";
import { NETWORK_TOOLS } from "./network-tools.ts";
import type { Place } from "./shapes.ts";
import { TOOLS, type Tool, type ToolName } from "./tools.ts";
import "./editing.css";

/** The others are still found on the map, and under All settings. */
const MOST_LISTED = 200;

export function UndoButtons() {
  const [back, forth] = [undoable.value.at(-1), redoable.value.at(-1)];
  const andDeselect = (go: () => unknown) => () => {
    selection.value = undefined;
    go();
  };
  return (
    <>
      <IconButton
        icon="undo"
        label={back ? t`Undo: ${back.label}` : t`Undo`}
        disabled={!back}
        onClick={andDeselect(undo)}
      />
      <IconButton
        icon="redo"
        label={forth ? t`Redo: ${forth.label}` : t`Redo`}
        disabled={!forth}
        onClick={andDeselect(redo)}
      />
    </>
  );
}

function Tools({ tools }: { tools: Tool[] }) {
  return (
    <div class="tools">
      {tools.map((tool) => (
        <button
          key={tool.label}
          type="button"
          aria-pressed={sketch.value?.tool === tool}
          onClick={({ detail }) => {
            if (sketch.value?.tool === tool) return stopPicking();
            draw(tool);
            // A key pressed it, and the keys draw on the map.
            if (detail === 0) floodMap.peek()?.focus();
          }}
        >
          <Icon name={tool.icon} />
          {tool.label}
        </button>
      ))}
    </div>
  );
}

/** The tools, and what is on the map. With `only` some tools, only what they made can be changed. */
export function Workbench({ flood, only }: { flood: Flood; only?: ToolName[] }) {
  const tools: Tool[] = only?.map((name) => TOOLS[name]) ?? Object.values(TOOLS);
  const lists = only ? [...new Set(tools.map(({ list }) => list))] : ALL_LISTS;
  const mayEdit = ({ list, index }: Place) => !only || index >= entriesOf(flood.project.original, list).length;
  const [view, place, entry] = [floodMap.value, selection.value, selectedEntry(flood)];
  useEffect(() => view && showHandles(view, flood, lists, mayEdit), [view, flood]);
  useEffect(() => {
    const erase = ({ key, target }: KeyboardEvent) => {
      if (/^(Delete|Backspace)$/.test(key) && !(target as Element).matches("input, textarea, select, dialog *"))
        void tryChange(flood, undefined);
      if (key === "Escape") selection.value = undefined;
    };
    addEventListener("keydown", erase);
    return () => removeEventListener("keydown", erase);
  }, [flood]);
  useEffect(
    () => () => {
      selection.value = undefined;
      if (sketch.peek()) stopPicking();
    },
    [flood.project.id],
  );
  if (place && entry)
    return <Inspector key={place.list} flood={flood} list={place.list} entry={entry} isPlain={Boolean(only)} />;

  const things = lists
    .flatMap((list) =>
      entriesOf(flood.scenario.value, list)
        .slice(0, MOST_LISTED)
        .map((entry, index) => ({ list, index, entry })),
    )
    .filter(mayEdit);
  return (
    <>
      <Tools tools={tools} />
      {!only && <h3>{t`Culverts and drains`}</h3>}
      {!only && <Tools tools={Object.values(NETWORK_TOOLS)} />}
      {things.length > 0 && <h3>{t`On the map`}</h3>}
      {things.length > 0 && (
        <ul class="things" aria-label={t`On the map`}>
          {things.map(({ list, index, entry }) => (
            <li key={`${list} ${index}`}>
              <button
                type="button"
                class={isOver(entry, flood.time.value) ? "over" : undefined}
                onClick={() => {
                  selection.value = { list, index };
                }}
              >
                <span>{t(entry.name ?? String(entry.file ?? `${t(words(list.replace(".", " ")))} ${index + 1}`))}</span>
                <small>
                  {entry.until ? t`until ${clock(entry.until)}` : entry.time ? t`from ${clock(entry.time)}` : ""}
                </small>
              </button>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
