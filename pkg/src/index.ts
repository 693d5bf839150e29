export { FloodstepError } from "./error.ts";
export {
  criteria,
  damageCurves,
  examples,
  hazard,
  importSwmm,
  inspect,
  loadExample,
  openLink,
  openProject,
  packLink,
  packProject,
  previewSeries,
  renameFiles,
  scenarioFiles,
  scenarioFromToml,
  scenarioToToml,
  sniff,
  stormProfiles,
  zip,
} from "./functions.ts";
export { palettes } from "./generated.ts";
export { fetchPlace, findPlace, importTerrain, placeServices } from "./import.ts";
export type * from "./import-types.ts";
export { Simulation } from "./simulation.ts";
export { preload, startSmall } from "./start.ts";
export { readStudy, runStudy } from "./study.ts";
export type * from "./study-types.ts";
export type * from "./types.ts";
