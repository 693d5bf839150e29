import { useRef } from "preact/hooks";
import { t } from "../language/t.ts";
import { type Box, clamp, sizeOf } from "./box.ts";
import { NumberField } from "./fields.tsx";
import "./box.css";

type Point = [x: number, y: number];

/** Each with the places in a Box of its two sides. */
const CORNERS: [name: string, across: number, up: number][] = [
  [t`North-west`, 0, 3],
  [t`North-east`, 2, 3],
  [t`South-east`, 2, 1],
  [t`South-west`, 0, 1],
];
const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** A key's step, and the least side that can be drawn, as shares of the picture. */
const STEP = 0.02;
const LEAST = 0.01;

function between([x0, y0]: Point, [x1, y1]: Point): Box {
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}

function moved(box: Box, [x, y]: Point): Box {
  const shift = [clamp(x, -box[0], 1 - box[2]), clamp(y, -box[1], 1 - box[3])];
  return box.map((side, i) => side + shift[i % 2]) as Box;
}

interface Props {
  /** In shares of the picture that the editor lies over. */
  box: Box;
  /** What a drag away from the corners does. "edit" moves a small box from inside, and otherwise draws. */
  drag: "draw" | "edit" | "nothing";
  onChange(box: Box): void;
  onDrawn?(): void;
}

/** A box whose corners follow a pointer or the arrow keys. */
export function BoxEditor({ box, drag, onChange, onDrawn }: Props) {
  const surface = useRef<HTMLDivElement>(null);
  const gesture = useRef<(to: Point) => Box>(undefined);
  const [width, height] = sizeOf(box);

  function pointOf({ clientX, clientY }: PointerEvent): Point {
    const { left, bottom, width, height } = (surface.current as HTMLElement).getBoundingClientRect();
    return [clamp((clientX - left) / width, 0, 1), clamp((bottom - clientY) / height, 0, 1)];
  }
  function propose(next: Box) {
    if (sizeOf(next).every((side) => side >= LEAST)) onChange(next);
  }
  function begin(event: PointerEvent, follow: (to: Point) => Box) {
    if (event.button !== 0) return;
    event.stopPropagation();
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    gesture.current = follow;
  }
  function beginOnPicture(event: PointerEvent) {
    const [x, y] = pointOf(event);
    const inside = x > box[0] && x < box[2] && y > box[1] && y < box[3];
    const moves = drag === "edit" && inside && width * height < 0.6;
    begin(event, (to) => (moves ? moved(box, [to[0] - x, to[1] - y]) : between([x, y], to)));
  }
  function end() {
    if (gesture.current) onDrawn?.();
    gesture.current = undefined;
  }

  const percent = (share: number) => `${share * 100}%`;
  return (
    <div
      ref={surface}
      class={`box-editor ${drag}`}
      onPointerDown={beginOnPicture}
      onPointerMove={(event) => gesture.current && propose(gesture.current(pointOf(event)))}
      onPointerUp={end}
      onPointerCancel={end}
    >
      <div class="shade">
        <div
          style={{ left: percent(box[0]), bottom: percent(box[1]), width: percent(width), height: percent(height) }}
        />
      </div>
      {CORNERS.map(([name, across, up]) => {
        const opposite: Point = [box[2 - across], box[4 - up]];
        return (
          <button
            key={name}
            type="button"
            aria-label={t`${name} corner of the box. The arrow keys move it.`}
            style={{ left: percent(box[across]), bottom: percent(box[up]) }}
            onPointerDown={(event) => begin(event, (to) => between(opposite, to))}
            onKeyDown={(event) => {
              const arrow = ARROWS[event.key];
              if (!arrow) return;
              event.preventDefault();
              const to = [box[across], box[up]].map((share, i) => clamp(share + arrow[i] * STEP, 0, 1));
              propose(between(opposite, to as Point));
            }}
          />
        );
      })}
    </div>
  );
}

/** The same box by numbers, rounded to `decimals`. */
export function BoxFields({ box, decimals, onChange }: { box: Box; decimals: number; onChange(box: Box): void }) {
  return (
    <div class="pairs">
      {[t`West`, t`East`, t`South`, t`North`].map((label, place) => {
        const side = [0, 2, 1, 3][place];
        return (
          <NumberField
            key={label}
            label={label}
            lazy
            required
            value={Number(box[side].toFixed(decimals))}
            onChange={(value) => value !== undefined && onChange(box.with(side, value) as Box)}
          />
        );
      })}
    </div>
  );
}
