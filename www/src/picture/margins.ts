// What a picture needs to be understood away from the app: a title, a legend, a scale bar, north, credits and a warning.

import type { Simulation } from "floodstep";
import type { Frame } from "../flood/frame.ts";
import { t } from "../language/t.ts";
import { clock, quantity, roundUp } from "../ui/format.ts";
import { shownUnit } from "../ui/units.ts";
import { captionOf } from "../views/scales.ts";
import { scaleOf } from "../views/views.ts";
import { newCanvas } from "./picture.ts";

const [INK, MUTED] = ["#1d2831", "#56626d"];
const LEGEND_COLUMNS = 3;
/** The least width, in letters' heights, in which the legend fits. */
const LEAST_WIDTH = 60;

/** Such as "Danger to a child, at worst up to 30:00". */
export function titleOf({ view, time }: Frame): string {
  return view.depths === "max_depth"
    ? t`${view.title}, at worst up to ${clock(time)}`
    : t`${view.title}, at ${clock(time)}`;
}

/** A round length (m) that is at most about `metres`, and what to call it. */
function barFor(metres: number): [number, string] {
  const [unit, factor] = metres > 5000 ? ["km", 1000] : ["m", 1];
  const size = factor * shownUnit(unit)[1];
  const length = size * roundUp(metres / size / 2.5);
  return [length, quantity(length / factor, unit)];
}

/** `em` is the height of its letters in pixels. */
export function withMargins(
  map: HTMLCanvasElement,
  frame: Frame,
  { grid, scenario }: Simulation,
  name: string,
  em: number,
): HTMLCanvasElement {
  const scale = scaleOf(frame, grid);
  const rows = Math.ceil(scale.stops.length / LEGEND_COLUMNS);
  const even = (pixels: number) => 2 * Math.ceil(pixels / 2);
  const [width, top] = [even(Math.max(map.width, LEAST_WIDTH * em)), 4 * em];
  const bottom = top + map.height;
  const context = newCanvas(width, even(bottom + (5.5 + 1.5 * rows) * em));
  const write = (text: string, x: number, y: number, size = 1, colour = INK, room = width - x - em) => {
    Object.assign(context, { font: `${size > 1 ? 600 : 400} ${size * em}px system-ui, sans-serif`, fillStyle: colour });
    context.fillText(text, x, y, room);
  };
  context.fillStyle = "#fff";
  context.fillRect(0, 0, width, context.canvas.height);
  context.drawImage(map, Math.round((width - map.width) / 2), top);
  write(name, em, 1.8 * em, 1.3);
  write(titleOf(frame), em, 3.3 * em, 1, MUTED);

  const metresAPixel = (grid.width * grid.cellSize) / map.width;
  const [length, label] = barFor((metresAPixel * width) / 4);
  const pixels = length / metresAPixel;
  context.fillStyle = INK;
  context.fillRect(em, bottom + 1.2 * em, pixels, em / 6);
  for (const x of [em, em + pixels - em / 8]) context.fillRect(x, bottom + 0.7 * em, em / 8, em / 2);
  write(
    `${label}    ↑ ${t`Grid north`}${grid.epsg ? `    EPSG:${grid.epsg}` : ""}`,
    pixels + 1.6 * em,
    bottom + 1.4 * em,
  );

  const column = (width - 2 * em) / LEGEND_COLUMNS;
  for (const [index, stop] of scale.stops.entries()) {
    const [x, y] = [
      em + (index % LEGEND_COLUMNS) * column,
      bottom + (3.2 + 1.5 * Math.floor(index / LEGEND_COLUMNS)) * em,
    ];
    const swatch = context.createLinearGradient(x, 0, x + 1.4 * em, 0);
    swatch.addColorStop(0.3, `rgb(${stop.colour})`);
    swatch.addColorStop(1, `rgb(${stop.deepest ?? stop.colour})`);
    context.fillStyle = swatch;
    context.fillRect(x, y - 0.85 * em, 1.4 * em, em);
    write(captionOf(scale, stop).join(", "), x + 1.9 * em, y, 1, INK, column - 2.4 * em);
  }
  const notes = [
    `Floodstep. ${t`A model, not a forecast.`} ${t`Stay out of all floodwater.`}`,
    scenario.credits?.join(" · ") ?? "",
  ];
  for (const [line, note] of notes.entries())
    write(note, em, bottom + (3.5 + 1.5 * rows + 1.2 * line) * em, 0.85, MUTED);
  return context.canvas;
}
