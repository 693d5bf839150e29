// All that a report shows, read from a flood at one moment.

import { previewSeries, type Quantity, type Series, scenarioToToml } from "floodstep";
import type { Flood } from "../flood/flood.ts";
import { readFrame } from "../flood/frame.ts";
import { held, type Row, valueAt } from "../flood/rows.ts";
import { t } from "../language/t.ts";
import { withMargins } from "../picture/margins.ts";
import { MapPicture } from "../picture/picture.ts";
import { type Choice, choice, USUAL, viewOf } from "../views/views.ts";

/** Some twenty printed pages. */
const MOST_CHARACTERS = 30_000;
const MOST_SERIES = 7;
const POINTS = 400;

export type Contents = Awaited<ReturnType<typeof gather>>;

async function drawMaps({ sim, title, time }: Flood) {
  const subjects = new Set([choice.peek().subject, ...USUAL.slice(0, 3)]);
  const wanted: Partial<Choice>[] = [
    { topic: "depth" },
    { topic: "speed" },
    ...[...subjects].map((subject) => ({ topic: "danger" as const, subject })),
    ...["arrival_time", "bed_change", ...(sim.scenario.pollutant ?? []).map(({ name }) => `max_${name}`)]
      .filter((layer) => sim.layers.some(({ name }) => name === layer))
      .map((layer) => ({ topic: "more" as const, layer })),
  ];
  const views = new Map(
    wanted.map((part) => viewOf({ ...choice.peek(), worst: true, ...part }, sim)).map((view) => [view.layer, view]),
  );
  const picture = await MapPicture.of(sim, 1300, 1.6);
  try {
    const frames = await Promise.all([...views.values()].map((view) => readFrame(sim, view, time.peek())));
    return frames.map((frame) => ({ frame, canvas: withMargins(picture.draw(frame), frame, sim, title, 19) }));
  } finally {
    picture.dispose();
  }
}

/** The rain and the inflows, as the engine reads them. */
async function readSeries({ project: { scenario, files }, duration }: Flood) {
  const end = duration.peek();
  async function rowsOf(series: Series, quantity: Quantity): Promise<Row[] | undefined> {
    if (typeof series === "number") return held(series, 0, end);
    if (Array.isArray(series)) return series;
    const name = typeof series === "string" ? series : "file" in series ? series.file : "";
    const given = Object.fromEntries(Object.entries(files).filter(([file]) => file === name));
    return (await previewSeries({ series: series as string, files: given, quantity }).catch(() => undefined))?.info
      ?.points;
  }
  const sources = [
    {
      title: t`Rain`,
      unit: "mm/h",
      quantity: "rain" as const,
      entries: [{ name: t`Rain`, ...scenario.rain }, ...(scenario.rain?.zone ?? [])].map((zone) => ({
        ...zone,
        series: zone.intensity,
      })),
    },
    {
      title: t`Inflow`,
      unit: "m³/s",
      quantity: "discharge" as const,
      entries: (scenario.inflow ?? []).map((inflow) => ({ ...inflow, series: inflow.discharge })),
    },
  ];
  return Promise.all(
    sources.map(async ({ title, unit, quantity, entries }) => {
      const points: [string, number, number][] = [];
      for (const [index, entry] of entries.slice(0, MOST_SERIES).entries()) {
        const {
          name,
          series,
          time: from = 0,
          until = Infinity,
        } = entry as { name?: string; series?: Series; time?: number; until?: number };
        const rows = series === undefined ? undefined : await rowsOf(series, quantity);
        for (let step = 0; rows && step <= POINTS; step++) {
          const time = (end * step) / POINTS;
          points.push([
            `${index + 1}. ${t(name ?? title)}`,
            time,
            time >= from && time < until ? valueAt(rows, time) : 0,
          ]);
        }
      }
      return { title, unit, points };
    }),
  );
}

/** A page that is not secure has no digests. */
async function digestOf(bytes: Uint8Array): Promise<string> {
  const digest = await crypto.subtle?.digest("SHA-256", bytes as BufferSource);
  return digest ? [...new Uint8Array(digest)].map((byte) => byte.toString(16).padStart(2, "0")).join("") : "–";
}

export async function gather(flood: Flood) {
  const { sim, project } = flood;
  // The writer gives each number of a list a line of its own, which would fill pages.
  const toml = (await scenarioToToml(project.scenario)).replace(/\n\s*(?=[\d[\]-])(?!\[\[?[a-z])/g, " ");
  const cut = t`It is cut short here. The download has all of it.`;
  return {
    summary: await sim.summary(),
    overview: await sim.overview(),
    gauges: await sim.gauges(),
    sections: await sim.sections(),
    maps: await drawMaps(flood),
    series: await readSeries(flood),
    toml: toml.length > MOST_CHARACTERS ? `${toml.slice(0, MOST_CHARACTERS)}\n# ${cut}` : toml,
    files: await Promise.all(
      Object.entries(project.files).map(async ([name, bytes]) => ({
        name,
        bytes: bytes.length,
        digest: await digestOf(bytes),
      })),
    ),
  };
}
