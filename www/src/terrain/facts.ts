// What was understood of a terrain, in words.

import type { RasterInfo } from "floodstep";
import { t } from "../language/t.ts";
import { count, figure, quantity } from "../ui/format.ts";
import { shownUnit } from "../ui/units.ts";

export const UNITS: Record<string, string> = {
  m: t`metres`,
  cm: t`centimetres`,
  mm: t`millimetres`,
  ft: t`feet`,
  "us-ft": t`US survey feet`,
};

export function unitName(unit: string): string {
  if (unit === "degree") return t`degrees`;
  return UNITS[unit] ?? unit;
}

export function unitsOf({ source }: RasterInfo): string {
  const [across, up] = [source.horizontal_unit, source.vertical_unit].map(unitName);
  return across === up ? across : t`${across}, with heights in ${up}`;
}

export function systemOf({ crs_name, epsg }: { crs_name?: string; epsg?: number }): string | undefined {
  const code = epsg ? `EPSG:${epsg}` : undefined;
  return crs_name && code && !crs_name.includes(code) ? `${crs_name} (${code})` : (crs_name ?? code);
}

export function cellsOf({ width, height, cell_size }: Pick<RasterInfo, "width" | "height" | "cell_size">): string {
  return t`${figure(width)} × ${figure(height)} cells of ${quantity(cell_size, "m")}`;
}

export function heightsOf({ min, max }: RasterInfo): string {
  return t`${figure(min / shownUnit("m")[1])} to ${quantity(max, "m")}`;
}

export function missingOf({ missing, width, height }: RasterInfo): string {
  const percent = (100 * missing) / (width * height);
  return `${count(missing, t`cell`, t`cells`)} (${percent < 0.1 ? "under 0.1" : Number(percent.toFixed(1))}%)`;
}
