// Colours for values. Those that the exports also use are the engine's `palettes`.

import { type CriterionInfo, type LandClass, palettes } from "floodstep";
import { t } from "../language/t.ts";
import { CLOCK_STEPS, quantity, roundUp, words } from "../ui/format.ts";
import { shownUnit } from "../ui/units.ts";

export type Rgb = [number, number, number];

export interface Stop {
  from: number;
  colour: Rgb;
  /** A class may deepen to this colour at its upper end. */
  deepest?: Rgb;
  /** In words, where a figure would not do. */
  label?: string;
}

export interface Scale {
  /** Classes, each of one colour. Otherwise colours blend from stop to stop. */
  stepped: boolean;
  stops: Stop[];
  /** Of the stops, if they are quantities. */
  unit?: string;
}

export function rgb(hex: string): Rgb {
  return [1, 3, 5].map((start) => Number.parseInt(hex.slice(start, start + 2), 16)) as Rgb;
}

const BLUES = palettes.depth.map(rgb);
/** The lowest class of danger looks like plain water. The others run from yellow to dark red, and so differ from it in hue
 * for red-green colour blindness too, and from each other in lightness. */
const CALM = [BLUES[0], rgb("#55abe6")];
/** The highest class darkens with depth, so that a lake or a channel keeps its shape. */
const ABYSS = rgb("#4a1052");
/** Further classes repeat these, paler. */
const KINDS = palettes.categories.map(rgb);

/** The length of the water shader's array. */
const MOST_STOPS = 32;

/** The colour at `share` (0 to 1) of the way along a ramp. */
function along(ramp: Rgb[], share: number): Rgb {
  const place = Math.min(1, share) * (ramp.length - 1);
  const [from, to] = [ramp[Math.floor(place)], ramp[Math.ceil(place)]];
  return from.map((part, i) => Math.round(part + (to[i] - part) * (place % 1))) as Rgb;
}

function worded(ramp: string[], unit: string, starts: number[], labels: string[]): Scale {
  return { stepped: false, unit, stops: starts.map((from, i) => ({ from, label: labels[i], colour: rgb(ramp[i]) })) };
}

const DEPTH_WORDS = [t`Puddles`, t`Ankle-deep`, t`Knee-deep`, t`Waist-deep`, t`Overhead`, t`Two storeys`];
export const DEPTH = worded(palettes.depth, "m", [0.02, ...palettes.depth_breaks], DEPTH_WORDS);

const SPEED_WORDS = [t`Still`, t`Drifting`, t`Walking pace`, t`Running pace`, t`Sprinting pace`];
export const SPEED = worded(palettes.speed, "m/s", [0, ...palettes.speed_breaks], SPEED_WORDS);

export function dangerScale({ classes }: CriterionInfo): Scale {
  const alarms = (classes.length > 4 ? palettes.danger_wide : palettes.danger).map(rgb);
  const colours = (i: number) =>
    i === 0
      ? { colour: CALM[0], deepest: CALM[1] }
      : {
          colour: along(alarms, classes.length > 2 ? (i - 1) / (classes.length - 2) : 1),
          deepest: i === classes.length - 1 ? ABYSS : undefined,
        };
  return { stepped: true, stops: classes.map(({ from, label }, i) => ({ from, label: t(label), ...colours(i) })) };
}

/** For the layer `cut_off`. */
export function waysOutScale(classes: LandClass[]): Scale {
  const colours = palettes.cut_off.map(rgb);
  return {
    stepped: true,
    stops: classes.map(({ code, name }) => ({ from: code, label: t(name), colour: colours[code] })),
  };
}

/** The classes that `codes` holds. */
export function landScale(classes: LandClass[], codes: Float32Array): Scale {
  const isUsed = new Uint8Array(2 ** 16);
  for (let cell = 0; cell < codes.length; cell++) if (codes[cell] >= 0) isUsed[codes[cell]] = 1;
  const used = classes.filter(({ code }) => isUsed[code]).sort((a, b) => a.code - b.code);
  const stops = (used.length > 0 ? used : classes).slice(0, MOST_STOPS).map(({ code, name }, i) => ({
    from: code,
    label: i === MOST_STOPS - 1 && used.length > MOST_STOPS ? t`Other classes` : t(words(name)),
    colour: along([KINDS[i % KINDS.length], rgb("#ffffff")], Math.floor(i / KINDS.length) / 4),
  }));
  return { stepped: true, stops };
}

/** What a legend says of a stop: its words and its figure, or whichever it has. */
export function captionOf({ unit }: Scale, { label, from }: Stop): string[] {
  return [label, unit === undefined ? undefined : quantity(from, unit)].filter((part) => part !== undefined);
}

/** For a change of depth (m). */
export const CHANGE: Scale = {
  stepped: true,
  stops: [
    { from: -1e9, colour: rgb("#01665e"), label: t`Much shallower` },
    { from: -0.3, colour: rgb("#80cdc1"), label: t`Shallower` },
    { from: 0, colour: rgb("#e9a3c9"), label: t`Deeper` },
    { from: 0.3, colour: rgb("#a3175f"), label: t`Much deeper` },
  ],
};

/** For a change of the ground, of which less than `least` (m) is not drawn. */
export function scourScale(least: number): Scale {
  const [some, much] = [10 * least, 50 * least];
  const bands: [number, string, string][] = [
    [-1e9, "#542788", t`Cut by over ${quantity(much, "m")}`],
    [-much, "#8073ac", t`Cut by over ${quantity(some, "m")}`],
    [-some, "#c3bddd", t`Cut a little`],
    [0, "#fdd49e", t`Buried a little`],
    [some, "#e08214", t`Buried by over ${quantity(some, "m")}`],
    [much, "#8c4106", t`Buried by over ${quantity(much, "m")}`],
  ];
  return { stepped: true, stops: bands.map(([from, colour, label]) => ({ from, label, colour: rgb(colour) })) };
}

/** In steps of ten from `least`. Below that, water looks plain, and ground is not drawn. */
export function concentrationScale(least: number, unit: string, look: "mud" | "poison" | "residue"): Scale {
  const ramp =
    look === "mud" ? ["#e8dcb5", "#d1ae6b", "#a5722f", "#5e3a12"] : ["#fcc5c0", "#f768a1", "#ae017e", "#49006a"];
  const stops = ramp.map((colour, index) => ({ from: least * 10 ** index, colour: rgb(colour) }));
  return { stepped: true, unit, stops: look === "residue" ? stops : [{ from: 0, colour: BLUES[0] }, ...stops] };
}

/** The stop whose band holds `value`. */
export function stopAt({ stops }: Scale, value: number): Stop {
  return stops.findLast(({ from }) => from <= value) ?? stops[0];
}

/** Where `value` lies on the scale, from 0 to 1, with an equal band for each stop. The water shader does the same. */
export function shareOf(scale: Scale, value: number, depth = 0): number {
  const { stops } = scale;
  const i = stops.indexOf(stopAt(scale, value));
  const within =
    i + 1 < stops.length ? (value - stops[i].from) / (stops[i + 1].from - stops[i].from) : depth / (depth + 3);
  return (i + Math.min(0.96, Math.max(0.04, within))) / stops.length;
}

/** The scale as 256 RGBA colours, to be looked up by `shareOf`. */
export function colourTable({ stops, stepped }: Scale): Uint8Array {
  const ramp = stops.map(({ colour }) => colour);
  const table = new Uint8Array(256 * 4).fill(255);
  for (let i = 0; i < 256; i++) {
    const place = ((i + 0.5) / 256) * ramp.length;
    const { colour, deepest = colour } = stops[Math.floor(place)];
    table.set(stepped ? along([colour, deepest], place % 1) : along(ramp, place / (ramp.length - 1)), i * 4);
  }
  return table;
}

/** The lowest and highest of a few thousand cells, which costs the same on any grid. */
export function sampledRange(values: Float32Array, counts = (_cell: number) => true): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  const stride = Math.ceil(values.length / 20_000) | 1;
  for (let cell = 0; cell < values.length; cell += stride) {
    if (!Number.isFinite(values[cell]) || !counts(cell)) continue;
    low = Math.min(low, values[cell]);
    high = Math.max(high, values[cell]);
  }
  return low <= high ? [low, high] : [0, 1];
}

/** Round stops that span a range. `signed` centres them on zero. */
export function fittedScale([low, high]: [number, number], unit: string, signed: boolean): Scale {
  const [, size] = shownUnit(unit);
  const least = Math.max(0.005, signed ? Math.max(-low, high) / 2 : (high - low) / 5);
  const step = (unit === "s" && CLOCK_STEPS.find((seconds) => seconds >= least)) || size * roundUp(least / size);
  const first = signed ? -2 : Math.floor(low / step);
  const count = signed ? 5 : Math.max(2, Math.ceil(high / step) - first + 1);
  const stops = Array.from({ length: count }, (_, i) => ({
    from: (first + i) * step,
    colour: along((signed ? palettes.diverging : palettes.sequential).map(rgb), i / (count - 1)),
  }));
  return { stepped: false, unit, stops };
}
