// The views of sediment and pollutants.

import type { Scenario } from "floodstep";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { concentrationScale, scourScale } from "./scales.ts";
import { choose, type View } from "./views.ts";

/** A pollutant's label starts with the user's own name for it. */
export function layerTitle(label: string): string {
  return label.includes(": ")
    ? label
        .split(": ")
        .map((part) => t(part))
        .join(": ")
    : t(label);
}

/** How the view of a layer differs from a plain one, if it is one of these. */
export function carriedView(layer: string, { pollutant = [] }: Scenario, film: number): Partial<View> {
  if (layer === "bed_change") return { depths: undefined, least: film, scale: scourScale(film) };
  if (layer === "sediment") return { scale: concentrationScale(0.1, "kg/m³", "mud") };
  if (layer === "grain_size") return { depths: "max_depth" };
  const [, kind, name] = /^(final|max|arrival|ground)_(.*)/.exec(layer) ?? [];
  const { threshold = 0.001 } = pollutant.find((given) => given.name === name) ?? { threshold: 0 };
  if (!threshold) return {};
  if (kind === "arrival") return { depths: "max_depth" };
  if (kind === "ground") return { depths: undefined, least: 1e-4, scale: concentrationScale(1e-4, "kg/m²", "residue") };
  return { depths: kind === "max" ? "max_depth" : "depth", scale: concentrationScale(threshold, "kg/m³", "poison") };
}

/** Turns the map to what the water does to the bed, or to the first pollutant. */
export function showCarried({ scenario }: Flood, what: "bed" | "pollutant"): void {
  choose({ topic: "more", layer: what === "bed" ? "bed_change" : `final_${scenario.peek().pollutant?.[0].name}` });
}
