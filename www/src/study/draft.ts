// From what the user has chosen to a study and its scenario.

import { loadExample, type Scenario, type Study } from "floodstep";
import { restarted } from "../app/revise.ts";
import { BUILT } from "../flood/entries.ts";
import type { Flood } from "../flood/flood.ts";
import { t } from "../language/t.ts";
import { IS_STUDY } from "./open.ts";

/** The ratios of the peaks in Riccardi's paper. They describe no other place. */
export const FIRST_STUDY: Study = {
  version: 1,
  event: [
    { return_period: 50, factor: 1 },
    { return_period: 100, factor: 1.4 },
    { return_period: 500, factor: 2 },
  ],
};

export const ROUGHNESS = { name: "Roughness", key: "adjust.roughness", low: 0.8, high: 1.2 };

/** A link carries no study, so an example's is fetched afresh. */
export async function ownStudy({ project: { example, files } }: Flood): Promise<string | undefined> {
  const texts = Object.entries({ ...(example ? (await loadExample(example)).files : {}), ...files }).filter(([name]) =>
    /\.toml$/i.test(name),
  );
  return texts.map(([, bytes]) => new TextDecoder().decode(bytes)).find((text) => IS_STUDY.test(text));
}

export function changedWorks(flood: Flood): (typeof BUILT)[number][] {
  const [before, now] = [flood.project.original, restarted(flood)];
  return BUILT.filter((list) => JSON.stringify(before[list] ?? []) !== JSON.stringify(now[list] ?? []));
}

/** If the user's changes are to be weighed `asWorks`, they become an option, and the scenario is without them. */
export function prepared(flood: Flood, study: Study, asWorks: boolean): { study: Study; scenario: Scenario } {
  const [now, lists] = [restarted(flood), asWorks ? changedWorks(flood) : []];
  const pick = (from: Scenario) => Object.fromEntries(lists.map((list) => [list, from[list] ?? []]));
  const own = lists.length > 0 ? [{ name: t`With my changes`, set: pick(now) }] : [];
  return {
    study: { ...study, scenario: undefined, option: [...(study.option ?? []), ...own] },
    scenario: { ...now, ...pick(flood.project.original) },
  };
}
