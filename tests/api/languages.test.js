import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { root } from "../../scripts/lib/shell.ts";
import { enginePhrases, ownPhrases } from "./phrases.js";

const phrases = new Set([...ownPhrases(), ...(await enginePhrases())]);
const blanks = (text) => [...new Set(text.match(/\{\d\}/g))].sort();

for (const language of ["es", "zh"]) {
  test(`${language}.json has all that the app says and no more, with the same blanks`, () => {
    const catalogue = JSON.parse(readFileSync(`${root}/www/src/language/${language}.json`, "utf8"));
    const missing = [...phrases].filter((phrase) => !catalogue[phrase]);
    const unused = Object.keys(catalogue).filter((phrase) => !phrases.has(phrase));
    assert.deepEqual({ missing, unused }, { missing: [], unused: [] });
    for (const [phrase, words] of Object.entries(catalogue)) assert.deepEqual(blanks(words), blanks(phrase), phrase);
  });
}
