// What a file of shapes can be for, and how each use is written into a scenario.

import type { Scenario, VectorInfo } from "floodstep";
import type { Project } from "../flood/project.ts";
import { t } from "../language/t.ts";

export type Role = "building" | "levee" | "land_use" | "gauge" | "road" | "cell" | "area";

interface RoleInfo {
  role: Role;
  label: string;
  needs: "points" | "lines" | "polygons";
  /** Words in a file's name that suggest it. */
  hint: RegExp;
}

export const ROLES: RoleInfo[] = [
  { role: "building", label: t`Buildings`, needs: "polygons", hint: /build|house|footprint/i },
  { role: "levee", label: t`Levees`, needs: "lines", hint: /levee|d[iy]ke|wall|bank|defen/i },
  { role: "road", label: t`Roads to leave by`, needs: "lines", hint: /road|street|highway|route/i },
  { role: "land_use", label: t`Land use`, needs: "polygons", hint: /land|cover|rough/i },
  { role: "gauge", label: t`Gauges`, needs: "points", hint: /gau?ge|station/i },
  { role: "cell", label: t`Storage cells`, needs: "polygons", hint: /cell|storage/i },
  {
    role: "area",
    label: t`The area to model`,
    needs: "polygons",
    hint: /area|bound|catchment|domain|extent|outline|aoi/i,
  },
];

/** The user's answers. Where a field is named, it takes the place of the one value for all. */
export interface Use {
  role: Role;
  crs?: string;
  nameField?: string;
  field?: string;
  /** A height or a crest's level (m). */
  metres?: number;
  /** Whether a levee's figure is the level of its crest, and not its height above the ground. */
  isCrest?: boolean;
  landClass?: string;
  /** Manning's n for those of the field's values that are no class yet. */
  roughness?: Record<string, number>;
}

export function likelyRole(name: string, info: VectorInfo): Role {
  const possible = ROLES.filter(({ needs }) => info[needs] > 0);
  const named = possible.find(({ hint }) => hint.test(name));
  return named?.role ?? (info.polygons === 1 ? "area" : possible[0].role);
}

/** A file that is added again for the same use replaces itself, so it can be mended and dropped once more. */
export function withShapes(
  scenario: Scenario,
  files: Project["files"],
  name: string,
  bytes: Uint8Array,
  use: Use,
): { tables: Partial<Scenario>; files: Project["files"] } {
  const lists = [
    scenario.building,
    scenario.levee,
    scenario.dam,
    scenario.gauge,
    scenario.cell,
    scenario.land_use?.area,
    scenario.evacuation?.road,
  ];
  const holdsShapes = (file: string) =>
    file === scenario.terrain.area || lists.some((list) => list?.some((entry) => entry.file === file));
  let file = name;
  while (Object.hasOwn(files, file) && !holdsShapes(file)) file = `new-${file}`;
  return { tables: tablesFor(scenario, file, use), files: { ...files, [file]: bytes } };
}

function tablesFor(scenario: Scenario, file: string, use: Use): Partial<Scenario> {
  const { role, crs, nameField, field, metres } = use;
  const others = <Entry extends { file?: string }>(list: readonly Entry[] = []) =>
    list.filter((entry) => entry.file !== file);
  const named = { file, crs, name_field: nameField };
  const height = field ? { height_field: field } : { height: metres };
  switch (role) {
    case "building":
      return { building: [...others(scenario.building), { ...named, ...height }] };
    case "levee": {
      const crest = field ? { crest_field: field } : { crest: metres };
      return { levee: [...others(scenario.levee), { ...named, ...(use.isCrest ? crest : height) }] };
    }
    case "gauge":
      return { gauge: [...others(scenario.gauge), named] };
    case "cell":
      return { cell: [...others(scenario.cell), named], solver: { ...scenario.solver, mesh: "cells" } };
    case "road":
      return { evacuation: { ...scenario.evacuation, road: [...others(scenario.evacuation?.road), { file, crs }] } };
    case "area":
      return { terrain: { ...scenario.terrain, area: file } };
    case "land_use": {
      const old = scenario.land_use;
      const area = [
        ...others(old?.area),
        { file, crs, ...(field ? { class_field: field } : { class: use.landClass }) },
      ];
      const added = Object.entries(use.roughness ?? {}).map(([name, manning]) => ({ name, manning }));
      return { land_use: { ...old, area, class: [...(old?.class ?? []), ...added] } };
    }
  }
}
