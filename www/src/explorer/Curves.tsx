import type { CriterionInfo, TraceRow } from "floodstep";
import { COLOURS } from "../details/Plot.tsx";
import { t } from "../language/t.ts";
import { figure, roundUp } from "../ui/format.ts";
import { shownUnit, withUnit } from "../ui/units.ts";
import { shortName } from "../views/views.ts";

const [LEFT, RIGHT, TOP, BOTTOM] = [34, 310, 8, 124];

/** Values from zero to at least `most`, which are round in a unit of this `size`. */
function ticks(most: number, size: number): number[] {
  const step = size * roundUp(most / size / 5);
  return Array.from({ length: Math.ceil(most / step) + 1 }, (_, index) => index * step);
}

interface Props {
  rows: TraceRow[];
  marked: TraceRow;
  subjects: CriterionInfo[];
  /** Whether a curve drops to nothing at its depth limit. */
  limitsDepth: boolean;
}

/** The depth and speed at which each subject gives way, and the spot's path across them. */
export function Curves({ rows, marked, subjects, limitsDepth }: Props) {
  const [, size] = shownUnit("m");
  const depths = ticks(Math.max(1.3, ...rows.map(({ depth_m }) => depth_m)), size);
  const speeds = ticks(Math.max(3, ...rows.map(({ speed_m_s }) => speed_m_s)), size);
  const x = (depth: number) => LEFT + ((RIGHT - LEFT) * depth) / depths[depths.length - 1];
  const y = (speed: number) => BOTTOM - ((BOTTOM - TOP) * speed) / speeds[speeds.length - 1];
  const line = (points: number[][]) => points.map(([depth, speed]) => `${x(depth)},${y(speed)}`).join(" ");
  return (
    <figure class="curves">
      <svg viewBox="0 0 320 152" role="img" aria-label={t`Stability curves, with this spot's path across them`}>
        {depths.map((depth) => (
          <text key={depth} x={x(depth)} y={BOTTOM + 13}>
            {figure(depth / size)}
          </text>
        ))}
        {speeds.map((speed) => (
          <g key={speed} transform={`translate(0 ${y(speed)})`}>
            <path class="grid" d={`M${LEFT} 0H${RIGHT}`} />
            <text x={LEFT - 10} y={4}>
              {figure(speed / size)}
            </text>
          </g>
        ))}
        <text x={(LEFT + RIGHT) / 2} y={150}>
          {withUnit(t`Depth`, "m")}
        </text>
        <text transform={`translate(10 ${(TOP + BOTTOM) / 2}) rotate(-90)`}>{withUnit(t`Speed`, "m/s")}</text>
        <svg y={TOP} height={BOTTOM - TOP} viewBox={`0 ${TOP} 320 ${BOTTOM - TOP}`} aria-hidden="true">
          {subjects.map(({ name, curve = [] }, index) => (
            <polyline
              key={name}
              stroke={COLOURS[index]}
              points={line(limitsDepth ? [...curve, [curve[curve.length - 1][0], 0]] : curve)}
            />
          ))}
        </svg>
        <polyline class="path" points={line(rows.map((row) => [row.depth_m, row.speed_m_s]))} />
        <circle cx={x(marked.depth_m)} cy={y(marked.speed_m_s)} r={4.5} />
      </svg>
      <figcaption>
        {subjects.map((subject, index) => (
          <span key={subject.name} style={{ "--colour": COLOURS[index] }}>
            {shortName(subject)}
          </span>
        ))}
        <span>{t`This spot`}</span>
        <small>{t`Each gives way in water above or to the right of its line.`}</small>
      </figcaption>
    </figure>
  );
}
