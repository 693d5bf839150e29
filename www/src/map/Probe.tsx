import { effect } from "@preact/signals";
import type { Feature } from "floodstep";
import { useEffect, useState } from "preact/hooks";
import type { Flood } from "../flood/flood.ts";
import { oneAtATime } from "../flood/readings.ts";
import { t } from "../language/t.ts";
import { level, quantity, words } from "../ui/format.ts";
import { shownUnit } from "../ui/units.ts";
import { dangerScale, stopAt } from "../views/scales.ts";
import { Swatch } from "../views/ViewPanel.tsx";
import { choice, criterionOf, rangeNote, viewOf } from "../views/views.ts";
import type { FloodMap, Spot } from "./flood-map.ts";

type Values = Record<string, number>;

/** Shallower water (m) is reported as dry ground. */
const DRY = 0.001;

/** The values and the features under the pointer. */
export function Probe({ flood, map }: { flood: Flood; map: FloodMap }) {
  const [values, setValues] = useState<Values>();
  useEffect(() => followSpot(flood, map, setValues), [flood, map]);
  const spot = map.spot.value;
  void flood.features.value; // Their states change under a resting pointer.
  const features = spot ? map.featuresNear(spot).slice(0, 3) : [];
  if (!spot || (!values && features.length === 0)) return null;
  const [x, y] = spot.pixel;
  return (
    <div class={y < 260 ? "probe below" : "probe"} style={{ "--x": `${x}px`, "--y": `${y}px` }}>
      <section class="card" aria-label={t`Values at this point`}>
        {features.map(({ kind, name, ...state }) => (
          <p key={kind + name}>
            <strong>{t(name || words(kind))}</strong>
            <small>
              {[name.toLowerCase().includes(kind) ? "" : t(words(kind)), statusOf(state)].filter(Boolean).join(" · ")}
            </small>
          </p>
        ))}
        {values && <Readings flood={flood} values={values} />}
      </section>
    </div>
  );
}

/** A feature's status, with its quantities in the user's units. */
function statusOf({ status, status_parts: parts }: Pick<Feature, "status" | "status_parts">): string {
  const converted = parts?.map(({ text, quantity: given }) =>
    given && shownUnit(given.unit)[1] !== 1 ? quantity(given.value, given.unit) : text,
  );
  return converted?.join("") ?? t(status);
}

/** Those of the moment on the map. */
async function valuesAt({ sim, recalled }: Flood, at: Spot["at"]): Promise<Values | undefined> {
  const [time, values] = [recalled.peek(), await sim.sample(at)];
  if (time === undefined || !values) return values;
  const { name } = criterionOf(choice.peek().subject, sim);
  const rows = await sim.trace(at, { criteria: [name] });
  const { depth_m, speed_m_s, hazards } = rows.findLast(({ time_s }) => time_s <= time) ?? rows[0];
  return { ...values, depth: depth_m, speed: speed_m_s, [`hazard_${name}`]: hazards[name] };
}

/** Samples again whenever the spot or the frame changes, with one question in flight at a time. */
function followSpot(flood: Flood, map: FloodMap, report: (values?: Values) => void): () => void {
  const ask = oneAtATime(async () => {
    const spot = map.spot.peek();
    report(spot && (await valuesAt(flood, spot.at).catch(() => undefined)));
  });
  return effect(() => {
    void flood.frame.value;
    if (map.spot.value) ask();
    else report(undefined);
  });
}

function Readings({ flood, values }: { flood: Flood; values: Values }) {
  const { landClasses } = flood.sim;
  const view = viewOf(choice.value, flood.sim);
  const prefix = view.depths === "max_depth" ? "max_" : "";
  const wet = values[`${prefix}depth`] >= DRY;
  const criterion = criterionOf(choice.value.subject, flood.sim);
  const hazard = values[`${criterion.needs ? "" : prefix}hazard_${criterion.name}`];
  const note = rangeNote(criterion, values[`${prefix}depth`], values[`${prefix}speed`]);
  const danger = hazard >= 0 ? stopAt(dangerScale(criterion), hazard) : undefined;
  const cover = landClasses.find(({ code }) => code === values.land_use)?.name;
  const further = view.topic === "more" && !view.classes && view.layer !== "bed" ? values[view.layer] : undefined;
  return (
    <>
      <dl>
        <dt>{prefix ? t`Deepest` : t`Depth`}</dt>
        <dd>{wet ? quantity(values[`${prefix}depth`], "m") : t`Dry`}</dd>
        {wet && <dt>{prefix ? t`Fastest` : t`Speed`}</dt>}
        {wet && <dd>{quantity(values[`${prefix}speed`], "m/s")}</dd>}
        {further !== undefined && <dt>{view.title}</dt>}
        {further !== undefined && <dd>{Number.isFinite(further) ? quantity(further, view.unit) : t`None`}</dd>}
        <dt>{cover ? t(words(cover)) : t`Ground`}</dt>
        <dd>{t`at ${level(values.bed)}`}</dd>
      </dl>
      {wet && danger && (
        <p class="verdict">
          <Swatch stop={danger} />
          <span>
            <strong>{t(criterion.label)}:</strong> {danger.label}
            {note && <small>{note}</small>}
          </span>
        </p>
      )}
    </>
  );
}
