// The place "Script".
import assert from "node:assert/strict";
import { test } from "node:test";
import { button, download, enter, field, openPage, runScript, shown, textbox } from "./browser.mjs";

const printed = (page, text) => page.getByRole("log").getByText(text).first().waitFor();

test("a starter runs step by step, and the prompt plots and writes its results", async (t) => {
  const page = await openPage(t, "script");
  await field(page, "Starters").selectOption("fit");
  await button(page, "Step").click();
  await shown(page, "fit: done");
  await printed(page, "maximum likelihood");
  await button(page, "Back").click();
  await shown(page, "fit: next");
  await enter(page, ":step");
  await enter(page, ":plot hazard");
  await page.locator("figure").getByText(/hazard/i).last().waitFor();
  await enter(page, ":report out.md");
  assert.match((await download(page, button(page, "Save out.md"))).buffer.toString(), /^# My fit/);
});

test("the editor completes fields, an error names its line, and all of it works by keyboard", async (t) => {
  const page = await openPage(t, "script");
  await shown(page, "My requirement");
  await textbox(page, "Script").fill("-- first line\nprint(weibull { sh");
  await page.keyboard.press("Control+End");
  await page.keyboard.press("Control+Space");
  await page.getByRole("option", { name: "shape =" }).click();
  await page.keyboard.type("-2, scale = 1 })");
  await page.keyboard.press("Control+Enter");
  await printed(page, /plan\.lua:2: weibull: shape must be/);
  await page.keyboard.press("Tab");
  await page.locator(".prompt .cm-focused, pre:focus").waitFor();
  await enter(page, "x = {");
  await enter(page, "6, 7 }");
  await enter(page, "x[1] * x[2]");
  await printed(page, "42");
});

test("Stop ends an endless loop, and the prompt then works again", async (t) => {
  const page = await openPage(t, "script");
  await runScript(page, "print('looping')\nwhile true do end");
  await printed(page, "looping");
  await button(page, "Stop").click();
  await printed(page, "Stopped.");
  await enter(page, "1000 + 234");
  await printed(page, /1,?234/);
});
