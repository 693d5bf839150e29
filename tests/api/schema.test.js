// The published JSON Schema says what the engine says.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import test from "node:test";
import Ajv from "ajv";
import { examples, loadExample, scenarioToToml } from "floodstep";
import { parse } from "smol-toml";
import { everything } from "./floods.js";

const schema = JSON.parse(readFileSync(new URL(import.meta.resolve("floodstep/scenario.schema.json")), "utf8"));
const validate = new Ajv({ strict: false }).compile(schema);
const folder = new URL("../fixtures/scenario-1/", import.meta.url);

test("it accepts every stored scenario and every example", async () => {
  const stored = readdirSync(folder).filter((name) => name.endsWith(".toml"));
  const texts = [everything().scenario, ...stored.map((name) => readFileSync(new URL(name, folder), "utf8"))];
  for (const { name } of await examples()) texts.push((await loadExample(name)).scenario);
  for (const text of texts) assert.ok(validate(parse(text)), JSON.stringify(validate.errors?.[0]));
});

test("it refuses what the engine refuses", async () => {
  const least = { version: 1, duration: 60, terrain: { file: "a.asc" } };
  assert.ok(validate(least));
  for (const wrong of [{ rain: { intensty: 5 } }, { solver: { flux: "magic" } }, { gauge: [{ at: "here" }] }]) {
    assert.equal(validate({ ...least, ...wrong }), false);
    await assert.rejects(scenarioToToml({ ...least, ...wrong }));
  }
});

/** The app's settings are made from the schema, so this also shows that every setting has a place there. */
test("each of its tables has just the keys that the engine lists", async () => {
  const resolve = (node) => (node.$ref ? resolve(schema.definitions[node.$ref.split("/").pop()]) : node);
  const [least, seen] = [{ version: 1, duration: 60, terrain: { file: "a.asc" } }, []];
  async function compare(node, wrap, path) {
    const { properties, items } = resolve(node);
    if (items && !Array.isArray(items)) return compare(items, (inner) => wrap([inner]), path);
    if (!properties) return;
    const { code, values } = await scenarioToToml({ ...least, ...wrap({ "?": 1 }) }).catch((error) => error);
    assert.deepEqual([code, values.choices], ["unknown_key", Object.keys(properties)], path);
    seen.push(path);
    for (const [key, child] of Object.entries(properties)) {
      await compare(child, (inner) => wrap({ [key]: inner }), `${path}.${key}`);
    }
  }
  await compare(schema, (table) => table, "");
  assert.ok(seen.length > 25, String(seen));
});
