// The ground and the water along each section, at the moment that is on the map.

import type { Feature, Grid } from "floodstep";
import LineString from "ol/geom/LineString.js";
import type { Flood } from "../flood/flood.ts";
import { cellAt } from "../flood/frame.ts";
import { useReading } from "../flood/readings.ts";
import { t } from "../language/t.ts";
import { level, quantity } from "../ui/format.ts";

const MOST_SECTIONS = 4;
const [WIDTH, HEIGHT, POINTS] = [320, 80, 160];

export function Profiles({ flood }: { flood: Flood }) {
  const sections = flood.features.value.filter(({ kind }) => kind === "section").slice(0, MOST_SECTIONS);
  const read = async () =>
    sections.length > 0 && (await flood.sim.read("depth", { time: flood.recalled.peek() })).values;
  const depths = useReading(flood, read, String(sections.length), 300);
  if (!depths) return null;
  return sections.map((section) => (
    <Profile key={section.name} section={section} grid={flood.sim.grid} bed={flood.ground.value.bed} depths={depths} />
  ));
}

function Profile({
  section,
  grid,
  bed,
  depths,
}: {
  section: Feature;
  grid: Grid;
  bed: Float32Array;
  depths: Float32Array;
}) {
  const line = new LineString(section.points);
  const samples = Array.from({ length: POINTS + 1 }, (_, index) => {
    const cell = cellAt(grid, line.getCoordinateAt(index / POINTS));
    return { x: (index * WIDTH) / POINTS, ground: bed[cell], surface: bed[cell] + depths[cell] };
  }).filter(({ surface }) => Number.isFinite(surface));
  if (samples.length < 2) return null;
  const [low, high] = [
    Math.min(...samples.map(({ ground }) => ground)),
    Math.max(...samples.map(({ surface }) => surface)),
  ];
  const outline = (key: "ground" | "surface") =>
    `${samples[0].x},${HEIGHT} ${samples.map((sample) => `${sample.x},${(HEIGHT - 8) * (1 - (sample[key] - low) / (high - low || 1))}`).join(" ")} ${samples[samples.length - 1].x},${HEIGHT}`;
  const title = t`Along ${t(section.name)}`;
  return (
    <figure>
      <figcaption>{title}</figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={title}>
        <polygon points={outline("surface")} fill="#5fb4ea" />
        <polygon points={outline("ground")} fill="#cdbfae" />
      </svg>
      <small>{t`${quantity(line.getLength(), "m")} long, and from ${level(low)} to ${level(high)} high.`}</small>
    </figure>
  );
}
