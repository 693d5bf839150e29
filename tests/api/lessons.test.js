// Each lesson's flood bears out what the lesson teaches, and a pupil's results arrive whole.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { floodOf } from "../../www/src/lessons/lesson.ts";
import { LESSONS } from "../../www/src/lessons/lessons.ts";
import { readWork, toFragment, toText } from "../../www/src/lessons/work.ts";
import { create } from "./support.js";

/** A knee is at 0.285 of a person's height (Drillis and Contini 1966). Our adult is 1.71 m, and our child 1.26 m. */
const [KNEE, CHILD_KNEE] = [0.285 * 1.71, 0.285 * 1.26];

/** What each lesson's words say, of its trials: one for each setting, or without and with its solution. */
const CLAIMS = {
  shallow: ([flat, , steep]) => flat.depth > CHILD_KNEE && !flat.swept && steep.depth < CHILD_KNEE && steep.swept,
  driving: ([trickle, , flood]) => !trickle.swept && flood.swept && flood.depth < KNEE,
  paving: ([grass, half, paved]) => grass.peak < half.peak && half.peak < paved.peak && paved.time < grass.time,
  levee: ([open, walled]) => walled.north < open.north && walled.south > open.south,
  warning: ([after, during, before]) => !after.escaped && !during.escaped && before.escaped,
  budget: ([open, walled]) => open.flooded > 0 && walled.flooded === 0,
};

for (const [id, lesson] of Object.entries(LESSONS)) {
  test(`the lesson "${id}" can be passed, but not by its first run`, async (t) => {
    const trials = [];
    for (const [setting, drawing] of lesson.knob?.options.map(([value]) => [value]) ?? [[0], [0, lesson.solution]]) {
      const { scenario, files } = floodOf(lesson, setting);
      const simulation = await create(t, { scenario: { ...scenario, ...drawing }, files });
      await simulation.step();
      trials.push(await lesson.read(simulation, setting));
    }
    assert.deepEqual([lesson.isMet(trials.slice(0, 1)), lesson.isMet(trials)], [false, true]);
    assert.ok(CLAIMS[id](trials), JSON.stringify(trials));
  });
}

const stored = readFileSync(new URL("../fixtures/browser-1/results.json", import.meta.url), "utf8");

test("results of version 1 open whole, from a file and from a link", () => {
  const { name, lessons } = JSON.parse(stored);
  const link = `https://example.org/#results=${Buffer.from(stored).toString("base64url")}`;
  for (const text of [stored, link, toText({ name, lessons }), `#${toFragment({ name, lessons })}`]) {
    assert.deepEqual(readWork("a.json", text), { name, lessons });
  }
});

test("results that are cut short, too large or too new are refused by name, and odd parts are dropped", () => {
  const refused = [
    [stored.slice(0, 80), /a\.json.*cut short/],
    ["#results=%%%", /a\.json.*damaged/],
    ["null", /a\.json.*damaged/],
    [stored.padEnd(60_000), /a\.json.*too large/],
    [stored.replace('"version": 1', '"version": 2'), /a\.json.*newer/],
  ];
  for (const [text, message] of refused) assert.throws(() => readWork("a.json", text), message);
  const odd = { name: 7, lessons: { other: {}, levee: { prediction: "x", trials: [null, { north: "1", south: 2 }] } } };
  assert.deepEqual(readWork("a.json", toText(odd)), {
    name: "",
    lessons: { levee: { prediction: undefined, trials: [{}, { south: 2 }], conclusion: "" } },
  });
});
