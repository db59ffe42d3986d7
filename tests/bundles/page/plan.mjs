// The place "Plan a test", and the way from there to a verdict.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { button, download, field, leadOf, openPage, program, scratchFolder, shown, TABLET } from "./browser.mjs";

test("a requirement leads to the program's protocol, and on to a verdict and its report", async (t) => {
  const page = await openPage(t, "plan");
  await field(page, "Name of the test").fill("Valve");
  await field(page, "Inspected every").fill("672");
  await page.getByText("More options").click();
  for (const kind of ["Scorecard", "Demonstration"]) await page.getByRole("checkbox", { name: kind }).check();
  await button(page, "Find the tests").click();
  await page.getByRole("radio", { name: /^Demonstration/ }).check();
  await button(page, "Save as HTML").waitFor();
  await page.getByRole("radio", { name: /^Scorecard/ }).check();
  await shown(page, /Verdict by the total/);
  const protocol = await download(page, button(page, "Save as HTML"));

  const folder = scratchFolder(t);
  await page.getByText("This form as a script").click();
  await shown(page, 'kind = "scorecard"');
  writeFileSync(join(folder, "valve.lua"), await page.locator("pre.written").innerText());
  program(folder, "valve.lua", "--protocol", "native.html");
  assert.equal(leadOf(protocol.buffer), leadOf(readFileSync(join(folder, "native.html"))));

  await button(page, "Run this test").click();
  await button(page, "Start 4 units").click();
  await button(page, "Record").click();
  const [fingerprint] = (await page.getByText("has the fingerprint").innerText()).match(/\w{4}-\w{4}/);
  assert.ok(protocol.buffer.includes(fingerprint));
  await field(page, "Time run since the last entry").fill("672");
  await button(page, "Record the time").click();
  for (const unit of ["U1", "U2", "U3"]) {
    await button(page, `Failed: ${unit}`).click();
    await button(page, "Record").click();
    await shown(page, `Recorded: ${unit}`);
  }
  await shown(page, /^Reject: the product fails, with 3 failures among 4 units/);
  await shown(page, "How the verdict follows");
  await page.reload();
  await shown(page, "Last entry: found U3, recorded on");
  await button(page, "Show the protocol").click();
  await shown(page, /Verdict by the total/);
});

test("on a tablet, items that pass or fail are planned and run, and nothing is wider than the screen", async (t) => {
  const page = await openPage(t, "plan", TABLET);
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  await button(page, "Pass or fail").tap();
  await field(page, "Reliability").fill("50");
  await button(page, "Find the tests").tap();
  await button(page, "Save as HTML").waitFor();
  assert.ok((await overflow()) <= 0);
  await button(page, "Run this test").tap();
  // Four passes show 50% with 90% confidence, since 0.5^4 < 0.1 < 0.5^3.
  for (const item of ["S1", "S2", "S3", "S4"]) {
    // Two quick taps on one button count as one, so each item's name is tapped and typed in between.
    await field(page, "Item").tap();
    await field(page, "Item").fill(item);
    await button(page, "Passed").tap();
    await shown(page, `${item} passed.`);
  }
  await shown(page, /^Accept: the product passes/);
  assert.ok((await overflow()) <= 0);
});

test("a slip names its field, long work can be stopped, and the form outlasts a reload", async (t) => {
  const page = await openPage(t, "plan");
  await field(page, "At a life of").fill("1,000");
  await page.keyboard.press("Enter");
  await shown(page, 'At a life of: "1,000" is not a number');
  await field(page, "At a life of").fill("900");
  await button(page, "Find the tests").click();
  await button(page, "Stop").click();
  await shown(page, "Stopped.");
  await page.reload();
  assert.equal(await field(page, "At a life of").inputValue(), "900");
});

test("another analysis has a form from its declaration, which opens as a script", async (t) => {
  const page = await openPage(t, "plan");
  await field(page, "What do you want to do?").selectOption("exponential");
  await field(page, "Mean").fill("1000");
  await button(page, "Calculate").click();
  // The median of an exponential life is its mean times ln 2.
  await shown(page, "693.1");
  await page.getByText("This form as a script").click();
  await button(page, "Open in the editor").click();
  await page.locator(".editor").getByText("1000").waitFor();
  await button(page, "Run").click();
  await page.getByRole("log").getByText("693.1").waitFor();
});
