// Who and what is in danger, as a user finds it out.

import assert from "node:assert/strict";
import { test } from "node:test";
import { strFromU8, unzipSync } from "fflate";
import * as app from "../browser/app-page.js";

const { button, middle, openApp } = app;

const finished = (page) => page.getByText("Finished", { exact: true }).waitFor();
const explorer = (page) => page.getByRole("complementary", { name: "The danger here" });
const impact = (page) => page.getByRole("complementary", { name: "Impact" });

async function openBowl(t, rest, duration, options) {
  const site = await openApp(t, options);
  await app.openScenario(site.page, rest, duration);
  return site;
}

/** Clicks so many metres west of the bowl's middle. */
async function clickWest(page, metres) {
  const [{ width, height }, [x, y]] = [await page.locator(".clearing").boundingBox(), await middle(page)];
  await page.mouse.click(x - (metres * Math.min(width, height)) / 120, y);
}

test("on a phone, a tap tells what the water there would do, and when", async (t) => {
  // The pond holds 600 π h², so it is 0.5 m deep with 471 m³: 13 minutes of this rain, and a little more to run down.
  const { page, errors } = await openBowl(t, "[rain]\nintensity = 150", 1800, app.PHONE);
  await page.getByLabel("Playing speed").selectOption("Fastest");
  await finished(page);
  const pond = await middle(page);
  await page.touchscreen.tap(...pond);
  const sentence = await explorer(page).getByRole("heading").innerText();
  assert.match(sentence, /^Knee-deep and (still|slow): a child would be in too deep at 1[345] minutes\.$/);
  await explorer(page)
    .getByRole("img", { name: /0\.7\d m of water, to scale/ })
    .waitFor();
  assert.deepEqual(await app.overflowing(page), []);
  await button(page, "Close the explorer").click();
  await app.choose(page, "Danger");
  await page.getByLabel("Other criteria").selectOption("aidr");
  await page.getByRole("list", { name: "Legend" }).getByText("H6").waitFor();
  await page.touchscreen.tap(...pond);
  await page.getByLabel("Values at this point").getByText("H3").waitFor();
  assert.deepEqual(errors, []);
});

test("people, a refuge, a loss, a force and a body of one's own are added, and go into the download", async (t) => {
  const rest = "[initial]\nlevel = 11\n[[building]]\npolygon = [[56, 70], [64, 70], [64, 76], [56, 76]]";
  const { page, errors } = await openBowl(t, rest, 10, { viewport: { width: 1200, height: 620 } });
  const restarted = (title) =>
    page
      .getByText(title, { exact: true })
      .waitFor()
      .then(() => finished(page));
  await finished(page);
  await button(page, "Impact").click();
  await button(page, "Scatter 50").click();
  await impact(page).getByText("Still standing").waitFor();

  await button(page, "Add a refuge").click();
  await clickWest(page, 55);
  await restarted("Added Refuge 1");
  await page.getByRole("list", { name: "Legend" }).getByText("Cut off, on an island").waitFor();
  await clickWest(page, 41);
  await explorer(page)
    .getByText(/A way stays open to the end of the run\. Refuge 1 is 1[2-6](\.\d+)? m away/)
    .waitFor();
  await explorer(page).getByText("not for use in an emergency").waitFor();
  await page.keyboard.press("Escape");

  await button(page, "On a tank").click();
  await clickWest(page, 10);
  await restarted("Measuring Tank 1");
  await impact(page).getByText("Overturning moment").waitFor();

  await button(page, "Count a loss").click();
  await app.choose(page, "People");
  await app.type(page, "People a square kilometre", "10000");
  // The pond's radius is √1200 m, and the building takes 48 m² of it.
  await impact(page)
    .getByText("Population: people flooded")
    .locator("+ dd", { hasText: /^3[67]$/ })
    .waitFor();

  await button(page, "Your own person, vehicle or table").click();
  await app.step(page).getByLabel("Name", { exact: true }).fill("<b>Gran");
  await app.step(page).getByLabel("Height (m)").fill("160");
  await app.type(page, "Mass (kg)", "55");
  await app.step(page).getByRole("alert").getByText("height").waitFor();
  await app.type(page, "Height (m)", "1.6");
  await page.getByRole("heading", { name: "Danger to <b>Gran" }).waitFor();
  await finished(page);

  const files = unzipSync(await app.downloadZip(page));
  assert.match(strFromU8(files["scenario.toml"]), /seed = \d+/);
  assert.equal(strFromU8(files["maps/objects.csv"]).trim().split("\n").length, 51);
  for (const name of ["buildings.csv", "forces.csv", "exposure.csv", "leave_by.tif", "max_hazard_b_gran.tif"]) {
    assert.ok(files[`maps/${name}`], name);
  }
  assert.deepEqual(errors, []);
});

test("losses are plotted, and compared with one roughness everywhere", async (t) => {
  const land = '[[land_use.area]]\npolygon = [[0, 0], [60, 0], [60, 120], [0, 120]]\nclass = "town"';
  const { page, errors } = await openBowl(t, `[initial]\nlevel = 20\n${land}\n[[exposure]]\nsubject = "car"`, 2);
  await button(page, "Impact").click();
  await impact(page).getByText("Car: loss rate").locator("+ dd", { hasText: "100%" }).waitFor();
  await button(page, "Compare with uniform roughness").click();
  await impact(page).getByText("n = 0.06").waitFor();
  assert.deepEqual(errors, []);
});
