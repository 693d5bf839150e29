// The flood as text, for those who cannot see the map.

import type { Overview } from "floodstep";
import type { Flood } from "../flood/flood.ts";
import { useReading } from "../flood/readings.ts";
import { t } from "../language/t.ts";
import { area, clock, quantity } from "../ui/format.ts";
import { choice, criterionOf, inSentence } from "../views/views.ts";

/** A screen reader is told no more often than this (ms) while the flood plays. */
const SPOKEN_MS = 20_000;
const MOST_GAUGES = 5;

function sentences({ sim }: Flood, { time_s, now, worst, gauges }: Overview): string[] {
  const subject = criterionOf(choice.value.subject, sim);
  const [danger, greatest] = [now, worst].map((extent) => extent?.danger_m2[subject.name]);
  const gravest = t(subject.classes[subject.classes.length - 1].label);
  return [
    now.flooded_m2 > 0
      ? t`At ${clock(time_s)}, water covers ${area(now.flooded_m2)}. It is up to ${quantity(now.depth_m, "m")} deep, and runs at up to ${quantity(now.speed_m_s, "m/s")}.`
      : t`At ${clock(time_s)}, no ground is flooded.`,
    greatest
      ? t`For ${inSentence(subject)}, the worst class (${gravest}) covers ${area(danger ?? 0)} now, and has reached ${area(greatest)}.`
      : "",
    ...gauges
      .slice(0, MOST_GAUGES)
      .map(({ gauge, depth_m, arrival_s }) =>
        arrival_s === undefined
          ? t`${t(gauge)}: dry so far.`
          : t`${t(gauge)}: flooded from ${clock(arrival_s)}, up to ${quantity(depth_m, "m")} deep.`,
      ),
  ];
}

export function InWords({ flood }: { flood: Flood }) {
  const overview = useReading(flood, () => flood.sim.overview(), "", 2000);
  return <p>{overview && sentences(flood, overview).join(" ")}</p>;
}

export function Narrator({ flood }: { flood: Flood }) {
  const state = flood.state.value;
  const overview = useReading(flood, () => flood.sim.overview(), state, state === "playing" ? SPOKEN_MS : 0);
  return (
    <section class="unseen" aria-label={t`The flood in words`} aria-live="polite" aria-atomic="true">
      {overview && sentences(flood, overview).join(" ")}
    </section>
  );
}
