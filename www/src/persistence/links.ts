// Share links, which carry a flood in the fragment of the app's address.

import * as engine from "floodstep";
import { examples, open } from "../app/session.ts";
import type { Flood } from "../flood/flood.ts";
import type { Project } from "../flood/project.ts";
import { t } from "../language/t.ts";

export async function fragmentOf(flood: Flood): Promise<string> {
  const { scenario, files, original, example } = await flood.betweenSteps(async () => flood.project);
  return engine.packLink({ scenario, files, example, before: flood.isChanged.peek() ? original : undefined });
}

export async function projectIn(link: string): Promise<Project> {
  const { scenario, files, before, example } = await engine.openLink(link);
  // The parser's tables have no prototype, and so would never equal the engine's.
  const original = before && JSON.parse(JSON.stringify((await import("smol-toml")).parse(before)));
  const { speed } = examples.peek().find(({ name }) => name === example) ?? {};
  return { name: t`A shared flood`, scenario, files, original, example, speed, borrowed: true };
}

export function openLink(link: string): Promise<boolean> {
  return open(t`the link`, () => projectIn(link));
}
