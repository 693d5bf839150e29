// When a terrain that could be read should still be looked at before it runs. These are our own rules of thumb.

import type { RasterInfo } from "floodstep";
import { t } from "../language/t.ts";
import { figure, quantity } from "../ui/format.ts";

/** Just beyond the shore of the Dead Sea and the top of Everest (m). */
const [LOWEST_LAND, HIGHEST_LAND] = [-450, 8900];

export function doubtsAbout({ min, max, note_details = [] }: RasterInfo): string[] {
  const doubts: string[] = [];
  if (max > HIGHEST_LAND) {
    doubts.push(t`No land is ${quantity(max, "m")} high. Check the unit of heights, and the value that means no data.`);
  }
  if (min < LOWEST_LAND) {
    doubts.push(t`No land lies at ${figure(min)} m. Unless this is the sea bed, check the value that means no data.`);
  }
  if (note_details.some(({ code }) => code === "scattered_points"))
    doubts.push(t`These points were put on a grid. Check its cell size.`);
  return doubts;
}
