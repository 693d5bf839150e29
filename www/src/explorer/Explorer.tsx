import type { CriterionInfo } from "floodstep";
import { useEffect } from "preact/hooks";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { KnownSoFar } from "../impact/WayOut.tsx";
import { t } from "../language/t.ts";
import type { Point } from "../map/picking.ts";
import { clock, quantity } from "../ui/format.ts";
import { IconButton } from "../ui/Icon.tsx";
import { choice, filmDepth, rangeNote } from "../views/views.ts";
import { Curves } from "./Curves.tsx";
import { Scene } from "./Scene.tsx";
import { dangerSentence, routeSentence, worstRow } from "./sentence.ts";
import { closeExplorer, wayOut } from "./spot.ts";
import "./explorer.css";

/** An adult, a child and a car, with the chosen person or vehicle in place of one. That one is told of. */
function cast(criteria: CriterionInfo[], name: string): [CriterionInfo[], CriterionInfo] {
  const usual = criteria.filter((criterion) => ["adult", "child", "car"].includes(criterion.name));
  const chosen = criteria.find((criterion) => criterion.name === name && criterion.size) ?? usual[1];
  if (usual.includes(chosen)) return [usual, chosen];
  return [usual.with(chosen.group === "people" ? 0 : 2, chosen), chosen];
}

export function Explorer({ flood, at, isLeft }: { flood: Flood; at: Point; isLeft: boolean }) {
  const [{ sim }, base] = [flood, flood.scenario.value];
  const [subjects, chosen] = cast(sim.criteria, choice.value.subject);
  const criteria = subjects.map(({ name }) => name);
  // Until the flood is over, the quickest way runs round the tip of a front that is still moving.
  const isPlanned = base.evacuation !== undefined && flood.state.value === "finished";
  const read = () => Promise.all([sim.trace(at, { criteria }), sim.sample(at), isPlanned ? sim.route(at) : undefined]);
  const [rows = [], values, route] = useReading(flood, read, `${at} ${criteria} ${isPlanned}`, 200) ?? [];
  useEffect(() => {
    wayOut.value = route;
  }, [route]);
  if (!values || rows.length === 0) return null;
  const worst = worstRow(rows, chosen);
  const row = choice.value.worst
    ? worst
    : (rows.findLast(({ time_s }) => time_s <= (flood.recalled.value ?? Infinity)) ?? rows[0]);
  const note = rangeNote(chosen, worst.depth_m, worst.speed_m_s);
  return (
    <aside class={`explorer card ${isLeft ? "right" : "left"}`} aria-label={t`The danger here`}>
      <header>
        <h2>{dangerSentence(rows, values, chosen, filmDepth(sim.grid))}</h2>
        <IconButton icon="close" label={t`Close the explorer`} onClick={closeExplorer} />
      </header>
      <Scene row={row} subjects={subjects} />
      <small>
        {choice.value.worst || flood.recalled.value !== undefined
          ? t`At ${clock(row.time_s)}:`
          : t`Now, at ${clock(row.time_s)}:`}{" "}
        {row.depth_m < 0.001 ? t`dry.` : t`${quantity(row.depth_m, "m")} deep, at ${quantity(row.speed_m_s, "m/s")}.`}{" "}
        {note}
      </small>
      {base.evacuation && <KnownSoFar flood={flood} />}
      {route && (
        <section aria-label={t`The way out`}>
          <p>{routeSentence(route)}</p>
          <p class="warning">{route.notice}</p>
        </section>
      )}
      <Curves rows={rows} marked={row} subjects={subjects} limitsDepth={base.output?.depth_limit !== false} />
    </aside>
  );
}
