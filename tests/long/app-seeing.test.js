// The app for those who do not see the map.

import { test } from "node:test";
import * as app from "../browser/app-page.js";
import { checkEveryScreen } from "./every-screen.js";

const { openApp, openScenario } = app;

test("a screen reader is told the flood in words", async (t) => {
  const { page } = await openApp(t);
  await openScenario(page, `[initial]\nlevel = 12\n[[gauge]]\nname = "Pond"\nat = [60, 60]`, 10);
  // A level 2 m over the bottom covers π × 1200 × 2 m².
  const words =
    /At 0:10, water covers (7,[2-5]\d\d m²|0\.7[2-5]\d* ha)\. It is up to 2 m deep.*Pond: flooded from 0:00/;
  await page.getByLabel("The flood in words").getByText(words).waitFor();
});

test("axe-core finds nothing serious on any screen of a phone", (t) => checkEveryScreen(t, app.PHONE));
