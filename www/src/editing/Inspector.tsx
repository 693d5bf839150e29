import { useEffect, useState } from "preact/hooks";
import type { Entry, List } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { floodMap } from "../map/MapView.tsx";
import { Sentence } from "../messages/Messages.tsx";
import { reasonOf } from "../messages/messages.ts";
import { Form, useFiles } from "../settings/form.ts";
import { Keys } from "../settings/Keys.tsx";
import { schemaOfList } from "../settings/schema.ts";
import { clock } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { Folded } from "../ui/Step.tsx";
import { changeSelected, selection, tryChange } from "./actions.ts";
import { shapeOf, withPoints } from "./shapes.ts";

/** These stand under "More settings" even where they are given. */
const LESSER = ["name", "at", "from", "to", "line", "polygon", "until", "seed", "radius"];
const MOVES = [
  ["left", t`Move west`, -1, 0],
  ["up", t`Move north`, 0, 1],
  ["down", t`Move south`, 0, -1],
  ["right", t`Move east`, 1, 0],
] as const;

interface Props {
  flood: Flood;
  list: List;
  entry: Entry;
  /** A lesson allows only the figures that it counts. */
  isPlain: boolean;
}

export function Inspector({ flood, list, entry, isPlain }: Props) {
  // What the engine refuses stays in the form, since a second change may put it right.
  const [refused, setRefused] = useState<{ draft: Entry; problem: string }>();
  const files = useFiles(flood);
  useEffect(() => setRefused(undefined), [entry]);
  const [schema, draft, shape] = [schemaOfList(list), refused?.draft ?? entry, shapeOf(entry)];
  const all = Object.keys(schema.properties ?? {});
  const isMain = (key: string) =>
    draft[key] !== undefined && !LESSER.includes(key) && (key !== "time" || list === "breach");
  const change = (next: object) =>
    changeSelected(flood, next as Entry, files.peek()).catch((error) =>
      setRefused({ draft: next as Entry, problem: reasonOf(error) }),
    );
  const move = (east: number, north: number) => {
    const step = floodMap.peek()?.reach ?? 1;
    return (
      shape &&
      tryChange(
        flood,
        withPoints(
          entry,
          shape.points.map(([x, y]) => [x + east * step, y + north * step]),
        ),
      )
    );
  };
  return (
    <Form.Provider value={{ flood, files }}>
      <section class="inspector questions" aria-label={t`The selected thing`}>
        <header>
          <IconButton
            icon="left"
            label={t`Back to the tools`}
            onClick={() => {
              selection.value = undefined;
            }}
          />
          <h3>{entry.name ?? list}</h3>
          <IconButton icon="bin" label={t`Delete`} onClick={() => tryChange(flood, undefined)} />
        </header>
        {refused && (
          <p class="problem" role="alert">
            <Sentence text={refused.problem} />
          </p>
        )}
        <Keys schema={schema} keys={all.filter(isMain)} value={draft} onChange={change} />
        {entry.time && list !== "breach" ? (
          <small>
            {t`There from ${clock(entry.time)}.`}{" "}
            <button type="button" class="link" onClick={() => change({ ...entry, time: undefined })}>
              {t`Have it there from the start`}
            </button>
          </small>
        ) : null}
        {entry.until ? <small>{t`Gone at ${clock(entry.until)}.`}</small> : null}
        {shape && (
          <div class="moves">
            <small>{t`Drag it on the map, or:`}</small>
            {MOVES.map(([icon, label, east, north]) => (
              <IconButton key={icon} icon={icon} label={label} onClick={() => move(east, north)} />
            ))}
          </div>
        )}
        {!isPlain && (
          <Folded title={t`More settings`}>
            <Keys schema={schema} keys={all.filter((key) => !isMain(key))} value={draft} onChange={change} />
          </Folded>
        )}
      </section>
    </Form.Provider>
  );
}
