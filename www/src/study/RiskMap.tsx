import type { Layer, StudyResults } from "floodstep";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { t } from "../language/t.ts";
import { Choices } from "../ui/Choices.tsx";
import { figure } from "../ui/format.ts";
import { rgb } from "../views/scales.ts";
import { shown } from "./names.ts";

/** ColorBrewer's YlOrRd and Blues, from the mildest. */
const DANGER = ["#ffeda0", "#fed976", "#feb24c", "#fd8d3c", "#f03b20", "#a50026"];
const WATER = ["#c6dbef", "#9ecae1", "#6baed6", "#3182bd", "#08519c", "#08306b"];

type Band = { value: number; colour: string; label: string };

function spread(classes: Omit<Band, "colour">[], colours: string[]): Band[] {
  const place = (index: number) => (classes.length > 1 ? index / (classes.length - 1) : 1) * (colours.length - 1);
  return classes.map((one, index) => ({ ...one, colour: colours[Math.round(place(index))] }));
}

/** Dry ground is in grey, lit from the north-west. */
function paint({ values, width, height }: Layer, bed: Float32Array, bands: Band[]): ImageData {
  const [image, colours] = [
    new ImageData(width, height),
    new Map(bands.map(({ value, colour }) => [Math.fround(value), rgb(colour)])),
  ];
  const rises = values.map(
    (_, cell) => (bed.length === values.length && cell % width > 0 && bed[cell] - bed[cell - width - 1]) || 0,
  );
  const steep = (4 * rises.reduce((sum, rise) => sum + Math.abs(rise), 0)) / rises.length || 1;
  for (const [cell, value] of values.entries()) {
    const light = 0.97 + 0.12 * Math.max(-1, Math.min(0.25, rises[cell] / steep));
    const colour = colours.get(value) ?? [232, 234, 232];
    image.data.set([...colour.map((part) => part * light), Number.isNaN(value) ? 0 : 255], 4 * cell);
  }
  return image;
}

export function RiskMap({ results: { report, maps }, bed }: { results: StudyResults; bed: Float32Array }) {
  const kinds = [
    ...(report.zones.length > 0 ? [{ value: "zones", label: t`Zones` }] : []),
    { value: "flood_chance", label: t`Chance of flooding` },
    { value: "danger_chance", label: t`Chance of danger` },
  ];
  const [[kind, setKind], [option, setOption]] = [useState(kinds[0].value), useState(report.options[0]?.short_name)];
  const years = [...new Set(report.runs.map((run) => run.return_period))].reverse();
  const bands =
    kind === "zones"
      ? spread(
          report.zones.map((zone, index) => ({ value: index + 1, label: shown(zone) })),
          DANGER,
        )
      : spread(
          years.map((period) => ({ value: 1 / period, label: t`1 in ${figure(period)} a year` })),
          kind === "flood_chance" ? WATER : DANGER,
        );
  const [canvas, layer] = [useRef<HTMLCanvasElement>(null), maps[`${kind}_${option}`]];
  useLayoutEffect(() => {
    if (!canvas.current || !layer) return;
    Object.assign(canvas.current, { width: layer.width, height: layer.height });
    canvas.current.getContext("2d")?.putImageData(paint(layer, bed, bands), 0, 0);
  }, [layer]);
  if (!layer) return null;
  return (
    <div class="risk-map">
      <Choices label={t`The map`} look="tabs" options={kinds} value={kind} onChange={setKind} />
      {report.options.length > 1 && (
        <Choices
          label={t`The option`}
          look="tabs"
          options={report.options.map((row) => ({ value: row.short_name, label: shown(row.option) }))}
          value={option}
          onChange={setOption}
        />
      )}
      <canvas ref={canvas} role="img" aria-label={kinds.find(({ value }) => value === kind)?.label} />
      <small>
        {bands.toReversed().map(({ colour, label }) => (
          <span key={label} style={{ "--band": colour }}>
            {label}
          </span>
        ))}
      </small>
    </div>
  );
}
