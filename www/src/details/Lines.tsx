import { figure, roundUp } from "../ui/format.ts";
import { shownUnit, withUnit } from "../ui/units.ts";
import { COLOURS } from "./Plot.tsx";
import "./lines.css";

const WIDTH = 1000;

export interface Line {
  /** Its place among the plots' colours. */
  colour: number;
  /** NaN leaves a gap. */
  values: number[];
  /** What lies under it, if it is to be tinted. */
  fill?: string;
  dashed?: boolean;
}

interface Props {
  title: string;
  unit?: string;
  low: number;
  high: number;
  lines: Line[];
  tall?: boolean;
}

/** Values evenly along a line. The picture stretches to its box, and its labels do not. */
export function Lines({ title, unit = "", low, high: most, lines, tall }: Props) {
  const size = shownUnit(unit)[1];
  const step = size * roundUp(Math.max(1e-6, most - low) / 4 / size);
  const steps = Math.max(1, Math.ceil((most - low) / step));
  const place = (value: number, index: number, { length }: number[]) =>
    `${((WIDTH * index) / (length - 1)).toFixed(1)},${(100 - (100 * (value - low)) / (steps * step)).toFixed(1)}`;
  const path = (values: number[]) =>
    values
      .map((value, index) =>
        Number.isNaN(value) ? "" : (Number.isFinite(values[index - 1]) ? "L" : "M") + place(value, index, values),
      )
      .join("");
  const ticks = Array.from({ length: steps + 1 }, (_, index) => steps - index);
  return (
    <figure class={tall ? "lines tall" : "lines"}>
      <figcaption>{withUnit(title, unit)}</figcaption>
      <div aria-hidden="true">
        {ticks.map((tick) => (
          <small key={tick}>{figure((low + tick * step) / size)}</small>
        ))}
      </div>
      <svg viewBox={`0 0 ${WIDTH} 100`} preserveAspectRatio="none" role="img" aria-label={title}>
        <path d={ticks.map((tick) => `M0,${(100 * tick) / steps}H${WIDTH}`).join("")} stroke="#e6eaed" />
        {lines.map(({ values, fill }, index) => fill && <path key={index} d={`${path(values)}V100H0z`} fill={fill} />)}
        {lines.map(({ colour, values, dashed }, index) => (
          <path key={index} d={path(values)} stroke={COLOURS[colour]} stroke-dasharray={dashed ? "5 3" : undefined} />
        ))}
      </svg>
    </figure>
  );
}
