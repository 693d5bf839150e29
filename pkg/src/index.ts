export {
  criteria,
  damageCurves,
  examples,
  hazard,
  inspect,
  loadExample,
  openLink,
  openProject,
  packLink,
  packProject,
  previewSeries,
  scenarioToToml,
  sniff,
  stormProfiles,
} from "./functions.ts";
export type * from "./impact-types.ts";
export { fetchPlace, findPlace, importTerrain, placeServices } from "./import.ts";
export type * from "./import-types.ts";
export type * from "./scenario.ts";
export { Simulation } from "./simulation.ts";
export { preload, startSmall } from "./start.ts";
export type * from "./types.ts";
