// Everything that the app says: its own words, and the engine's labels that it shows.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as engine from "floodstep";
import { parseAst } from "vite";
import { root } from "../../scripts/lib/shell.ts";
import { words } from "../../www/src/ui/format.ts";
import { everything } from "./floods.js";

function* nodesOf(node) {
  if (node === null || typeof node !== "object") return;
  yield node;
  for (const child of Object.values(node)) yield* nodesOf(child);
}

/** Each node of the app's source, with its file's name. */
export function* sourceNodes() {
  const folder = join(root, "www/src");
  for (const name of readdirSync(folder, { recursive: true }).sort()) {
    const lang = /\.(tsx?)$/.exec(name)?.[1];
    if (lang)
      for (const node of nodesOf(parseAst(readFileSync(join(folder, name), "utf8"), { lang }))) yield [node, name];
  }
}

export function ownPhrases() {
  const tagged = [...sourceNodes()].filter(
    ([node]) => node.type === "TaggedTemplateExpression" && node.tag.name === "t",
  );
  return tagged.map(([{ quasi }]) =>
    quasi.quasis.map(({ value }, index) => (index ? `{${index - 1}}` : "") + value.cooked).join(""),
  );
}

export async function enginePhrases() {
  const phrases = [];
  for (const { label, title, classes, caveat, size, needs, name } of await engine.criteria()) {
    phrases.push(label, title, caveat, ...classes.map(({ label }) => label));
    if (size || needs || name === "building") phrases.push(words(label.replace(/^an? /i, "")));
  }
  for (const { name, title, description } of await engine.examples()) {
    const names = (await engine.loadExample(name)).scenario.matchAll(/^name = "(.{3,})"/gm);
    phrases.push(title, description, ...[...names].map(([, name]) => name));
  }
  const { scenario, files } = everything();
  const simulation = await engine.Simulation.create({ scenario: `${scenario}\n[evacuation]\n`, files, threads: 1 });
  const layers = simulation.layers.filter(({ name }) => !/hazard_|_\d+s$/.test(name));
  phrases.push(...layers.flatMap(({ label, classes = [] }) => [label, ...classes.map(({ name }) => name)]));
  phrases.push(...(await simulation.features()).map(({ kind }) => words(kind)));
  await simulation.dispose();
  const carrying = await engine.Simulation.create({ scenario: files["carried.toml"], files, threads: 1 });
  const carried = carrying.layers.filter(({ name }) => /^(bed_change|sediment|grain_size|.*_oil)$/.test(name));
  phrases.push(...carried.map(({ label }) => label.replace("oil: ", "")), "The bed");
  await carrying.dispose();
  phrases.push(...["farmland", "forest", "lake", "town", "road", "grass", "river", "building", "all"].map(words));
  phrases.push(...(await engine.stormProfiles()).map(({ label }) => label));
  const schema = JSON.parse(readFileSync(join(root, "pkg/dist/scenario.schema.json"), "utf8"));
  for (const { properties } of nodesOf(schema)) {
    phrases.push(...Object.entries(properties ?? {}).map(([key, { title }]) => title ?? words(key)));
  }
  return phrases.filter(Boolean);
}
