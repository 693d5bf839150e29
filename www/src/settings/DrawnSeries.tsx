import { useRef, useState } from "preact/hooks";
import { type Row, valueAt } from "../flood/rows.ts";
import { t } from "../language/t.ts";
import { clamp } from "../ui/box.ts";
import { NumberField } from "../ui/fields.tsx";
import { clock, quantity, roundUp } from "../ui/format.ts";

const STEPS = 24;
const [WIDTH, HEIGHT] = [300, 110];
/** What an arrow key adds, as a share of the height. */
const KEY_STEP = 0.05;

interface Props {
  label: string;
  unit: string;
  /** s */
  duration: number;
  rows: Row[];
  onChange(rows: Row[]): void;
}

/** A series that follows a pointer across it, or the arrow keys. It is reported when the pointer lifts, or on Enter. */
export function DrawnSeries({ label, unit, duration, rows, onChange }: Props) {
  // A level is drawn around its own values, and holds beyond its rows.
  const [[low, high], setRange] = useState(() => {
    const [least, most] = [Math.min, Math.max].map((pick) =>
      rows.reduce((best, [, value]) => pick(best, value), rows[0][1]),
    );
    return unit === "m" ? [Math.floor(least), Math.ceil(most) + 2] : [0, roundUp(Math.max(1, 1.5 * most))];
  });
  const [draft, setDraft] = useState<number[]>();
  const [cursor, setCursor] = useState(0);
  const last = useRef<[step: number, value: number]>(undefined);
  const timeOf = (step: number) => Math.round((100 * duration * step) / STEPS) / 100;
  const sample = (time: number) =>
    valueAt(rows, unit === "m" ? clamp(time, rows[0][0], rows[rows.length - 1][0]) : time);
  const values = draft ?? Array.from({ length: STEPS + 1 }, (_, step) => sample(timeOf(step)));

  function stroke({ clientX, clientY, currentTarget }: PointerEvent): void {
    const box = (currentTarget as Element).getBoundingClientRect();
    const step = Math.round(STEPS * clamp((clientX - box.left) / box.width, 0, 1));
    const value = low + (high - low) * clamp((box.bottom - clientY) / box.height, 0, 1);
    const [from, before] = last.current ?? [step, value];
    const between = (other: number) =>
      from === step ? value : before + ((value - before) * (other - from)) / (step - from);
    last.current = [step, value];
    setDraft((old = values) =>
      old.map((kept, other) => ((other - from) * (other - step) <= 0 ? between(other) : kept)),
    );
    setCursor(step);
  }
  function commit(): void {
    last.current = undefined;
    if (draft) onChange(draft.map((value, step) => [timeOf(step), Number(value.toFixed(3))]));
    setDraft(undefined);
  }
  function press(event: KeyboardEvent): void {
    const [across, up] =
      { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1], Enter: [0, 0] }[event.key] ?? [];
    if (across === undefined) return;
    event.preventDefault();
    setCursor(clamp(cursor + across, 0, STEPS));
    if (up) setDraft(values.with(cursor, clamp(values[cursor] + up * KEY_STEP * (high - low), low, high)));
    if (event.key === "Enter") commit();
  }

  const place = ([time, value]: Row) => [(WIDTH * time) / duration, HEIGHT * (1 - (value - low) / (high - low))];
  const line = (draft?.map((value, step): Row => [timeOf(step), value]) ?? rows).map(place);
  const [x, y] = place([timeOf(cursor), values[cursor]]);
  const reading = `${clock(timeOf(cursor))}: ${quantity(values[cursor], unit)}`;
  return (
    <div class="drawn">
      <div
        role="slider"
        tabIndex={0}
        aria-label={t`${label}, drawn by hand. Left and right choose a time, up and down change it, and Enter keeps it.`}
        aria-valuemin={low}
        aria-valuemax={high}
        aria-valuenow={values[cursor]}
        aria-valuetext={reading}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          stroke(event);
        }}
        onPointerMove={(event) => last.current && stroke(event)}
        onPointerUp={commit}
        onPointerCancel={commit}
        onKeyDown={press}
        onBlur={commit}
      >
        <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} aria-hidden="true">
          <polygon points={`${line[0][0]},${HEIGHT + 2} ${line.join(" ")} ${line[line.length - 1][0]},${HEIGHT + 2}`} />
          <circle cx={x} cy={y} r={4} />
        </svg>
      </div>
      <small>
        <span>{t`Draw across it.`}</span> <span>{reading}</span> <span>{clock(duration)}</span>
      </small>
      <NumberField
        label={t`Top of the scale`}
        unit={unit}
        lazy
        value={high}
        onChange={(top = high) => setRange([Math.min(low, top - 0.01), top])}
      />
    </div>
  );
}
