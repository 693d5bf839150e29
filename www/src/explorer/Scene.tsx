import type { CriterionInfo, TraceRow } from "floodstep";
import { t } from "../language/t.ts";
import { quantity } from "../ui/format.ts";
import { dangerScale, stopAt } from "../views/scales.ts";
import { shortName } from "../views/views.ts";

/** Outlines that are one unit high and stand on y = 0. The vehicle's is one unit long. */
const PERSON =
  "M0-1a.068.068 0 1 0 .001 0zM-.085-.845h.17q.045 0 .052.05l.04.31h-.052l-.04-.26v.745h-.068l-.017-.46l-.017.46h-.068v-.745l-.04.26h-.052l.04-.31q.007-.05.052-.05z";
const VEHICLE = "M0-.14v-.46l.14-.06l.13-.3q.02-.04.06-.04h.24q.03 0 .05.04l.13.3l.21.08q.04.02.04.12v.32z";
const WINDOWS = "M.2-.66l.1-.26h.13v.26zM.45-.66v-.26h.13l.11.26z";
const [WIDTH, GROUND, LEFT] = [320, 104, 10];
/** m */
const [PERSON_ROOM, GAP] = [1.05, 0.15];

/** People and a vehicle in the water, all to one scale. */
export function Scene({ row, subjects }: { row: TraceRow; subjects: CriterionInfo[] }) {
  const { depth_m: depth, speed_m_s: speed } = row;
  const rooms = subjects.map(({ group, size }) => (group === "people" ? PERSON_ROOM : (size?.length_m ?? 0) + 2 * GAP));
  const tallest = Math.max(depth, ...subjects.map(({ size }) => size?.height_m ?? 0));
  const span = rooms.reduce((sum, room) => sum + room);
  const scale = Math.min((WIDTH - 2 * LEFT) / span, (GROUND - 8) / tallest);
  const [surface, arrow] = [GROUND - depth * scale, Math.min(40, 6 + 12 * speed)];
  const label = t`People and a vehicle in ${quantity(depth, "m")} of water, to scale`;
  return (
    <svg class="scene" viewBox={`0 0 ${WIDTH} ${GROUND + 20}`} role="img" aria-label={label}>
      {subjects.map((subject, index) => {
        const { height_m: height = 1, length_m: length = 1 } = subject.size ?? {};
        const middle = rooms.slice(0, index).reduce((sum, room) => sum + room, rooms[index] / 2) / span;
        const hazard = row.hazards[subject.name];
        const fill = hazard >= 0.5 ? `rgb(${stopAt(dangerScale(subject), hazard).colour})` : "#66737f";
        return (
          <g key={subject.name} transform={`translate(${LEFT + middle * (WIDTH - 2 * LEFT)} ${GROUND})`}>
            <g transform={`scale(${scale})`} fill={fill}>
              {subject.group === "people" ? (
                <path d={PERSON} transform={`scale(${height})`} />
              ) : (
                <Vehicle length={length} height={height} />
              )}
            </g>
            {scale * rooms[index] > 20 && <text y={15}>{shortName(subject).slice(0, rooms[index] > 2 ? 30 : 7)}</text>}
          </g>
        );
      })}
      <rect class="water" y={surface} width={WIDTH} height={GROUND - surface} />
      {speed >= 0.1 &&
        depth * scale > 5 &&
        [0, 1, 2, 3, 4].map((place) => (
          <path
            key={place}
            class="current"
            d={`M${4 + 64 * place} ${(surface + GROUND) / 2}h${arrow}m-4-2.5l4 2.5l-4 2.5`}
          />
        ))}
      <path class="ground" d={`M0 ${GROUND + 1}h${WIDTH}`} />
    </svg>
  );
}

function Vehicle({ length, height }: { length: number; height: number }) {
  const wheel = Math.min(0.22 * height, 0.12 * length);
  return (
    <g transform={`translate(${-length / 2})`}>
      <path d={VEHICLE} transform={`scale(${length} ${height})`} />
      <path d={WINDOWS} transform={`scale(${length} ${height})`} fill="#fffc" />
      {[0.2, 0.8].map((along) => (
        <circle key={along} cx={along * length} cy={-wheel} r={wheel} fill="#1d2831" />
      ))}
    </g>
  );
}
