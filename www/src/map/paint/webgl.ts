import type { Simulation } from "floodstep";
import type { Frame, Ground } from "../../flood/frame.ts";
import { prefersStillness } from "../../persistence/preferences.ts";
import { colourTable, sampledRange } from "../../views/scales.ts";
import { filmDepth, scaleOf } from "../../views/views.ts";
import { COVER_COLOURS, coverOf } from "./covers.ts";
import groundCells from "./ground-cells.glsl?raw";
import groundScreen from "./ground-screen.glsl?raw";
import type { Painter } from "./painter.ts";
import { createPasses } from "./remote.ts";
import waterCells from "./water-cells.glsl?raw";
import waterScreen from "./water-screen.glsl?raw";

/** The length of the shader's arrays. Further classes look like bare ground. */
const MOST_CLASSES = 32;
const RIPPLE_PERIOD_MS = 1400;

/** One that `isStill` is for a picture: it has drawn by the time that `draw` returns, and has no ripples. */
export function webglGround({ grid, landClasses }: Simulation, isStill = false): Painter<Ground> {
  const canvas = document.createElement("canvas");
  const passes = createPasses(canvas, grid, { cells: groundCells, screen: groundScreen }, isStill);
  const classes = landClasses.slice(0, MOST_CLASSES);
  return {
    canvas,
    update({ bed, landUse }) {
      const [low, high] = sampledRange(bed);
      passes.setLayer("bed", bed);
      passes.setLayer("landUse", landUse ?? bed);
      passes.paintCells({
        low,
        high,
        classCount: classes.length,
        classCodes: [...classes.map(({ code }) => code), 0],
        classCovers: [...classes.map(coverOf), 0],
        coverColours: COVER_COLOURS.flat(),
        // Coarse cells resolve no walls, and the search is too slow for a large grid on a weak device.
        findRoofs: Number(!landUse && grid.cellSize <= 5 && bed.length <= 500_000),
      });
    },
    draw: (viewport) => passes.paintScreen(viewport, {}),
    dispose: () => passes.dispose(),
  };
}

export function webglWater({ grid }: Simulation, ground: Ground, isStill = false): Painter<Frame> {
  const canvas = document.createElement("canvas");
  const passes = createPasses(canvas, grid, { cells: waterCells, screen: waterScreen }, isStill);
  const noise = new Uint8Array(64 * 64 * 4).map(() => Math.random() * 256);
  passes.setLayer("bed", ground.bed);
  passes.setImage("noise", 64, noise);
  let look = { ripples: 0, phase: 0, unblended: 0 };
  return {
    canvas,
    update(frame) {
      const { view, values, depths } = frame;
      const scale = scaleOf(frame, grid);
      const ripples = view.depths === "depth" && view.topic !== "more" && !isStill && !prefersStillness() ? 0.13 : 0;
      look = { ripples, phase: (performance.now() / RIPPLE_PERIOD_MS) % 1, unblended: view.classes ? 1 : 0 };
      passes.setLayer("values", values);
      passes.setLayer("depths", depths ?? values);
      passes.setImage("colours", 256, colourTable(scale));
      passes.paintCells({
        stops: scale.stops.map(({ from }) => from),
        stopCount: scale.stops.length,
        film: depths ? filmDepth(grid) : -1,
        ripples,
      });
    },
    draw: (viewport) => passes.paintScreen(viewport, look),
    dispose: () => passes.dispose(),
  };
}
