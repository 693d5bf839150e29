import { dialog } from "../app/panels.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Choices } from "../ui/Choices.tsx";
import { clock, quantity } from "../ui/format.ts";
import { layerTitle } from "./carried.ts";
import { record, Subjects } from "./Subjects.tsx";
import { captionOf, type Scale, type Stop } from "./scales.ts";
import { choice, choose, filmDepth, furtherLayers, MAIN_TOPICS, scaleOf, USUAL, type View, viewOf } from "./views.ts";
import "./views.css";

export function ViewPanel({ flood }: { flood: Flood }) {
  const { layers } = flood.sim;
  const view = viewOf(choice.value, flood.sim);
  const { criterion } = view;
  return (
    <section class="views card" aria-label={t`What the map shows`}>
      <Choices<View["topic"]>
        label={t`Show`}
        look="tabs"
        options={[...MAIN_TOPICS, { value: "more", label: t`More` }]}
        value={view.topic}
        onChange={(topic) => choose({ topic })}
      />
      {criterion && <Subjects flood={flood} chosen={criterion.name} />}
      {view.topic === "more" && (
        <select
          aria-label={t`Layer`}
          value={view.layer}
          onChange={(event) => choose({ layer: event.currentTarget.value })}
        >
          {furtherLayers(layers).map(({ name, label }) => (
            <option key={name} value={name}>
              {layerTitle(label)}
            </option>
          ))}
        </select>
      )}
      {criterion && <h2 class={USUAL.includes(criterion.name) ? "roomy" : ""}>{view.title}</h2>}
      {view.scale ? <Legend title={view.title} scale={view.scale} /> : <FittedLegend flood={flood} />}
      {criterion?.caveat && <p class="warning">{t(criterion.caveat)}</p>}
      {criterion && !criterion.needs && !view.hasWorst && (
        <button
          type="button"
          class="link"
          onClick={() => record(flood, criterion.name)}
        >{t`Restart, and keep its worst so far`}</button>
      )}
      {["cut_off", "leave_by"].includes(view.layer) && (
        <p class="warning">{t`From the flood so far. For planning and teaching, and not for use in an emergency.`}</p>
      )}
      {["bed_change", "sediment", "grain_size"].includes(view.layer) && (
        <p class="warning">{t`Rough: formulae for erosion can be wrong by several times.`}</p>
      )}
      {criterion && flood.scenario.value.output?.depth_limit === false && (
        <p class="warning">{t`This scenario leaves out the danger of deep, still water.`}</p>
      )}
      {view.takenAt !== undefined && <Pending flood={flood} until={view.takenAt} />}
      <div class="views-foot">
        {view.topic !== "more" && !criterion?.needs && (
          <Choices
            label={t`When`}
            look="tabs"
            options={[
              { value: false, label: t`Now` },
              { value: true, label: t`Worst so far`, disabled: !view.hasWorst },
            ]}
            value={view.layer.startsWith("max_")}
            onChange={(worst) => choose({ worst })}
          />
        )}
        <p>
          <strong>{t`Stay out of all floodwater.`}</strong>{" "}
          <span class="roomy">
            {view.depths && t`Water under ${quantity(filmDepth(flood.sim.grid) * 100, "cm")} is not drawn. `}
          </span>
          {t`A model, not a forecast.`}{" "}
          <button type="button" class="link" onClick={() => dialog.show("about")}>{t`Limits and sources`}</button>
        </p>
      </div>
    </section>
  );
}

function Pending({ flood, until }: { flood: Flood; until: number }) {
  return flood.time.value < until ? <p class="warning">{t`Blank until the clock reaches ${clock(until)}.`}</p> : null;
}

function FittedLegend({ flood }: { flood: Flood }) {
  const frame = flood.frame.value;
  return frame ? <Legend title={frame.view.title} scale={scaleOf(frame, flood.sim.grid)} /> : null;
}

export function Swatch({ stop: { colour, deepest = colour } }: { stop: Stop }) {
  return <span class="swatch" style={{ background: `linear-gradient(90deg, rgb(${colour}) 30%, rgb(${deepest}))` }} />;
}

export function Legend({ title, scale }: { title: string; scale: Scale }) {
  return (
    <ul
      class={scale.stepped && scale.stops.length > 3 ? "legend classes" : "legend ramp"}
      aria-label={t`Legend. ${title}`}
    >
      {scale.stops.map((stop) => (
        <li key={stop.from}>
          <Swatch stop={stop} />
          {captionOf(scale, stop).map((part, index) =>
            index === 0 ? <span key={part}>{part}</span> : <small key={part}>{part}</small>,
          )}
        </li>
      ))}
    </ul>
  );
}
