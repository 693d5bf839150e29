import { useEffect, useRef, useState } from "preact/hooks";
import type UPlot from "uplot";
import { t } from "../language/t.ts";
import "uplot/dist/uPlot.min.css";
import { effect } from "@preact/signals";
import { scrubTo } from "../controls/Timeline.tsx";
import type { Flood } from "../flood/flood.ts";
import { CLOCK_STEPS, clock, figure } from "../ui/format.ts";
import { shownUnit, withUnit } from "../ui/units.ts";

/** Okabe and Ito's colours, which stay apart for colour-blind readers. */
export const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

type Reading = [series: string, time: number, value: number];

interface Props {
  title: string;
  /** Of the values, which are metric. */
  unit?: string;
  points: Reading[];
  /** Links the plot to this flood's timeline. */
  flood?: Flood;
}

/** Series against time. All of them have rows at the same times. Every plot's cursor follows the others'. */
export function Plot({ title, unit, points, flood }: Props) {
  const [series, [, size]] = [new Map<string, Map<number, number>>(), shownUnit(unit ?? "")];
  for (const [name, time, value] of points) series.set(name, (series.get(name) ?? new Map()).set(time, value / size));
  if (series.size === 0) return null;
  const times = [...new Set(points.map(([, time]) => time))].sort((a, b) => a - b);
  const columns = [...series.values()].map((values) => times.map((time) => values.get(time) ?? null));
  const names = [...series.keys()];
  return (
    <figure>
      <figcaption>{withUnit(title, unit)}</figcaption>
      <Chart key={names.join("\n")} names={names} data={[times, ...columns]} flood={flood} />
    </figure>
  );
}

/** A `filled` chart shows amounts, and has a picture's room. */
export function Chart({
  names,
  data,
  filled,
  flood,
}: {
  names: string[];
  data: UPlot.AlignedData;
  filled?: boolean;
  flood?: Flood;
}) {
  const element = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<UPlot>();
  const [labels] = useState(names);
  useEffect(() => {
    const loading = import("uplot").then(({ default: Plotter }) => {
      const target = element.current;
      const made = target ? new Plotter(optionsFor(labels, target.clientWidth, filled), [[]], target) : undefined;
      setPlot(made);
      return made;
    });
    return () => void loading.then((made) => made?.destroy());
  }, [labels, filled]);
  useEffect(() => plot?.setData(data), [plot, data]);
  useEffect(() => plot && flood && linkToTimeline(plot, flood), [plot, flood]);
  return <div ref={element} />;
}

function linkToTimeline(plot: UPlot, flood: Flood): () => void {
  const mark = plot.over.appendChild(Object.assign(document.createElement("div"), { className: "moment" }));
  const scrub = ({ offsetX }: MouseEvent) => scrubTo(flood, Math.max(0, plot.posToVal(offsetX, "x")));
  plot.over.addEventListener("click", scrub);
  const stop = effect(() => {
    const time = flood.recalled.value;
    Object.assign(mark.style, {
      display: time === undefined ? "none" : "",
      left: `${plot.valToPos(time ?? 0, "x")}px`,
    });
  });
  return () => {
    stop();
    mark.remove();
    plot.over.removeEventListener("click", scrub);
  };
}

function optionsFor(names: string[], width: number, filled?: boolean): UPlot.Options {
  const axis = {
    stroke: "#56626d",
    font: "11px sans-serif",
    grid: { stroke: "#e6eaed", width: 1 },
    ticks: { show: false },
  };
  const shown = (format: (value: number) => string) => (_: UPlot, value: number | null) =>
    value === null ? "" : format(value);
  return {
    width,
    height: filled ? Math.round(width * 0.4) : 150,
    scales: { x: { time: false } },
    cursor: { y: false, drag: { x: false }, sync: { key: "time" } },
    axes: [
      { ...axis, size: 24, incrs: CLOCK_STEPS, values: (_, times) => times.map(clock) },
      {
        ...axis,
        size: (_, labels) => Math.max(40, ...(labels ?? []).map(({ length }) => 14 + 7 * length)),
        values: (_, values) => values.map(figure),
      },
    ],
    series: [
      { label: t`Time`, value: shown(clock) },
      ...names.map((label, i) => ({
        label,
        stroke: COLOURS[i % COLOURS.length],
        fill: filled ? `${COLOURS[i % COLOURS.length]}30` : undefined,
        width: 1.5,
        points: { show: false },
        value: shown(figure),
      })),
    ],
  };
}
