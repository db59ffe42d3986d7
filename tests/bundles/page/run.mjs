// The place "Run a test", and the promises of its log.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { button, download, field, openPage, openTab, program, scratchFolder, shown, startWithProfile, upload } from "./browser.mjs";

const PLAN = `plan "Hinge" {
  time_unit = "hours",
  hypotheses = { h0 = weibull { shape = 2, scale = 1000 }, h1 = weibull { shape = 2, scale = 400 },
    producer_risk = 0.1, consumer_risk = 0.1 },
  test_run = { stands = 2, log_file = "hinge.csv" },
}`;
const OPEN = "Open a log or a plan";

async function begin(page) {
  await upload(page, OPEN, { "hinge.lua": PLAN });
  await button(page, "Start 2 units").click();
  await button(page, "Record").click();
  await shown(page, "U2 started");
}

async function advance(page, time) {
  await field(page, "Time run since the last entry").fill(time);
  await page.keyboard.press("Enter");
}

test("no entry is lost by a reload, or by closing the browser", async (t) => {
  const profile = scratchFolder(t);
  let browser = await startWithProfile(profile);
  try {
    let page = await openTab(t, browser, "run");
    await begin(page);
    await advance(page, "40");
    await shown(page, "2 units in 40 hours");
    await page.reload();
    await shown(page, "2 units in 40 hours");
    await field(page, "Time run since the last entry").fill("25");
    await button(page, "Record the time").dblclick({ delay: 100 });
    await shown(page, "2 units in 65 hours");
    await browser.close();

    browser = await startWithProfile(profile);
    page = await openTab(t, browser, "run");
    await shown(page, "2 units in 65 hours");
    await advance(page, "-3");
    await shown(page, "Nothing was recorded.");
    await button(page, "Undo the last event").click();
    await shown(page, "2 units in 40 hours");
  } finally {
    await browser.close();
  }
});

test("two tabs cannot both write", async (t) => {
  const first = await openPage(t, "run");
  await begin(first);
  const second = await openTab(t, first.context(), "run");
  await shown(second, "open in another tab");
  assert.ok(await button(second, "Record the time").isDisabled());
  await advance(first, "10");
  await shown(second, "2 units in 10 hours");

  await button(second, "Record in this tab instead").click();
  await shown(first, "open in another tab");
  assert.ok(await button(first, "Record the time").isDisabled());
  await advance(second, "5");
  await shown(first, "2 units in 15 hours");

  await second.close();
  await advance(first, "1");
  await shown(first, "2 units in 16 hours");
});

test("the log moves to the program and back, and the page says whether the file on disk is up to date", async (t) => {
  const [page, folder] = [await openPage(t, "run"), scratchFolder(t)];
  await begin(page);
  await shown(page, "no file on disk yet");
  const early = await download(page, button(page, "Save the log"));
  await shown(page, "on disk is up to date");
  await advance(page, "300");
  await shown(page, "on disk is out of date");
  await button(page, "Failed: U1").click();
  await page.getByLabel("I know its age").check();
  await field(page, "Age at failure").fill("290");
  await field(page, "How it failed (optional)").fill("pin, worn");
  await button(page, "Record").click();
  await shown(page, "1 failure among 2 units");
  for (const label of ["Save the log", "Save the plan"]) {
    const { name, buffer } = await download(page, button(page, label));
    writeFileSync(join(folder, name), buffer);
  }

  const said = program(folder, "hinge.lua", "--record", "start N1", "--record", "advance 50");
  assert.match(said, /1 failure among 3 units in 350 hours/);
  const log = readFileSync(join(folder, "hinge.csv"));
  await upload(page, OPEN, { "hinge (1).csv": log });
  await shown(page, "1 failure among 3 units in 350 hours");
  await shown(page, "on disk is up to date");
  await upload(page, OPEN, { "hinge.csv": early.buffer });
  await shown(page, "an older copy");
  assert.deepEqual((await download(page, button(page, "Save the log"))).buffer, log);
  assert.equal(await field(page, "Test").locator("option").count(), 1);

  // Another computer needs only the log.
  const other = await openPage(t, "run");
  await upload(other, OPEN, { "data.csv": "time\n1\n2\n" });
  await shown(other, "neither a log");
  await upload(other, OPEN, { "hinge.csv": log });
  await advance(other, "2000");
  await shown(other, /^Accept: the product passes/);
  await shown(other, "pin, worn");
  await shown(other, "How the verdict follows");
});
