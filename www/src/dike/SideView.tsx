// Cantero 2019's three models of an overtopped dike, together and from the side.

import type { Dike, Scenario } from "floodstep";
import { useEffect, useState } from "preact/hooks";
import { ask, type Done } from "../app/panels.ts";
import { restartWith } from "../app/revise.ts";
import { current } from "../app/session.ts";
import { Lines } from "../details/Lines.tsx";
import { COLOURS } from "../details/Plot.tsx";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { Sentence } from "../messages/Messages.tsx";
import { prefersStillness } from "../persistence/preferences.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { NumberField } from "../ui/fields.tsx";
import { figure, quantity } from "../ui/format.ts";
import { Task } from "../ui/task.ts";
import { FRAMES, MODELS, type Profile, runModels } from "./runs.ts";
import "./dike.css";

export function showSideView(flood: Flood): Promise<boolean> {
  flood.pause();
  return ask((done) => <SideView first={flood} done={done} />);
}

function SideView({ first, done }: { first: Flood; done: Done }) {
  const flood = current.value ?? first;
  const [[running, changing]] = useState(() => [new Task(), new Task()]);
  const [frames, setFrames] = useState<Profile[][]>([]);
  const [chosen, setChosen] = useState<number>();
  useEffect(() => {
    setFrames([]);
    setChosen(prefersStillness() ? FRAMES / 2 : undefined);
    const take = (profiles: Profile[]) => setFrames((earlier) => [...earlier, profiles]);
    void running.run(t`Side view`, ({ signal }) => runModels(flood.project, signal, take));
    return running.cancel;
  }, [flood, running]);
  const frame = Math.min(chosen ?? FRAMES, frames.length - 1);
  const [time, problem] = [
    `${figure((flood.duration.value * Math.max(0, frame)) / FRAMES)} s`,
    changing.problem.value || running.problem.value,
  ];
  const change = (scenario: Scenario) =>
    changing.run(t`Starting`, ({ signal }) => restartWith(flood, t`Side view`, { scenario, paused: true }, signal));
  return (
    <Dialog title={t`Side view`} look="whole" onClose={() => done(false)}>
      <div class="side-view questions">
        <Shape scenario={flood.scenario.value} onChange={change} />
        {problem && (
          <p class="problem" role="alert">
            <Sentence text={problem} />
          </p>
        )}
        <div class="side-key">
          {MODELS.map(([model, label], index) => (
            <span key={model}>
              <span class="swatch" style={{ background: COLOURS[index] }} /> {label}
            </span>
          ))}
          <input
            type="range"
            aria-label={t`Timeline`}
            aria-valuetext={time}
            max={FRAMES}
            value={chosen ?? frame}
            onInput={({ currentTarget }) => setChosen(currentTarget.valueAsNumber)}
          />
          <strong role="timer">{time}</strong>
        </div>
        {frame >= 0 && <Profiles frames={frames} frame={frame} cellSize={flood.sim.grid.cellSize} />}
        <small>{t`The models follow Cantero-Chinchilla and others (2019), in part as we reconstruct them. They have not been checked against the flume's measurements.`}</small>
      </div>
    </Dialog>
  );
}

function Shape({ scenario, onChange }: { scenario: Scenario; onChange(scenario: Scenario): void }) {
  const { dike = { model: "exner" }, edges, initial, sediment } = scenario;
  const west = typeof edges?.west === "object" ? edges.west : undefined;
  const field = (label: string, value: unknown, change: (value: number) => Partial<Scenario>, unit?: string) =>
    typeof value === "number" && (
      <NumberField
        lazy
        {...{ label, unit, value }}
        onChange={(next = value) => onChange({ ...scenario, ...change(next) })}
      />
    );
  const reshaped = (part: Partial<Dike>) => ({ dike: { ...dike, ...part } });
  // Water that stood at the crest still does.
  const filled = (level: number) =>
    initial && {
      ...initial,
      water: initial.water?.map((pool) => (pool.level === dike.height ? { ...pool, level } : pool)),
    };
  return (
    <div class="side-fields">
      {field(
        t`Discharge`,
        west?.discharge,
        (discharge) => ({ edges: { ...edges, west: { ...west, discharge } } }),
        "m³/s",
      )}
      {field(t`Height`, dike.height, (height) => ({ ...reshaped({ height }), initial: filled(height) }), "m")}
      {field(t`Crest length`, dike.crest_length, (crest_length) => reshaped({ crest_length }), "m")}
      {field(t`Side slope`, dike.side_slope, (side_slope) => reshaped({ side_slope }))}
      {field(
        t`Diameter of the grains`,
        sediment?.diameter && 1000 * sediment.diameter,
        (size) => ({ sediment: { ...sediment, diameter: size / 1000 } }),
        "mm",
      )}
    </div>
  );
}

function Profiles({ frames, frame, cellSize }: { frames: Profile[][]; frame: number; cellSize: number }) {
  // From half the dike's length before it, to twice that after it.
  const { bed: first } = frames[0][0];
  const [low, top] = [first.reduce((a, b) => Math.min(a, b)), first.reduce((a, b) => Math.max(a, b))];
  const isDike = (height: number) => height > low + 0.01 * (top - low);
  const [toe, length] = [first.findIndex(isDike), first.findLastIndex(isDike) - first.findIndex(isDike)];
  const [from, to] = length > 1 ? [Math.max(0, toe - Math.round(length / 2)), toe + 2.5 * length] : [0, first.length];
  const along = (profile: Profile, value: (profile: Profile, cell: number) => number) =>
    Array.from(first.subarray(from, to), (_, index) => value(profile, from + index));
  // The thin tip of a wave has figures that mean little.
  const ifWet = (layer: keyof Profile) => (profile: Profile, cell: number) =>
    profile.depth[cell] > 0.05 * (top - low) ? profile[layer][cell] : Number.NaN;
  const surface = ({ bed, depth }: Profile, cell: number) => bed[cell] + depth[cell];
  const lines = (value: Parameters<typeof along>[1], look = {}) =>
    frames[frame].map((profile, colour) => ({ colour, values: along(profile, value), ...look }));
  const most = (value: Parameters<typeof along>[1], among = frames.flat()) =>
    among.reduce((best, profile) => Math.max(best, ...along(profile, value).filter(Number.isFinite)), -Infinity);
  const highest = most(surface);
  const beds = lines(({ bed }, cell) => bed[cell], { fill: "#d9c49a99" });
  const water = lines(surface, { fill: "#a5d8f344", dashed: true });
  return (
    <>
      <Lines
        tall
        title={t`Water surface (dashed) and bed`}
        unit="m"
        low={low}
        high={highest}
        lines={[...water, ...beds]}
      />
      <Lines
        title={t`Sediment in the water`}
        unit="kg/m³"
        low={0}
        high={Math.max(1, most(ifWet("sediment"), frames[frame]))}
        lines={lines(ifWet("sediment"))}
      />
      <Lines
        title={t`Pressure on the bed, as a head`}
        unit="m"
        low={0}
        high={highest - low}
        lines={lines(ifWet("bed_pressure"))}
      />
      <small class="side-ends">
        <span>{quantity(from * cellSize, "m")}</span>
        <span>{t`Heights are stretched.`}</span>
        <span>{quantity(Math.min(to, first.length) * cellSize, "m")}</span>
      </small>
    </>
  );
}
