// The place "Analyse data".
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { button, download, drop, field, leadOf, openPage, program, scratchFolder, shown, upload } from "./browser.mjs";

const LIVES = "Unit,Hours,State,Lot\nA,120,F,x\nB,250,F,y\nC,310,F,x\nD,480,F,y\nE,500,S,x\nF,390,F,y\nG,205,F,x\nH,500,S,y\n";
const reportOf = (page, name) => page.getByRole("heading", { name, level: 1 }).waitFor();

test("the page opens on an example, whose report, plots and tables can be saved and printed", async (t) => {
  const page = await openPage(t, "");
  await reportOf(page, "bearings.csv");
  const svg = await download(page, button(page, "Save SVG").first());
  assert.match(svg.buffer.toString(), /^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  const png = await download(page, button(page, "Save PNG").first());
  assert.equal(png.buffer.toString("latin1", 1, 4), "PNG");
  assert.ok(png.buffer.length > 30_000, "a blank picture would be far smaller");
  const table = page.locator("div.wide").last();
  const csv = await download(page, button(table, "Save CSV"));
  assert.ok(csv.buffer.toString().includes(await table.locator("tbody td").first().innerText()));

  // Printing is the browser's work, so this looks at the frame that is handed to it.
  await button(page, "Print or PDF").click();
  const printed = page.frameLocator("iframe.printed");
  assert.equal(await printed.locator("h1").textContent(), "bearings.csv");
  assert.equal(await printed.locator("button").count(), 0);
});

test("a dropped file gives the program's report, and a role can be changed", async (t) => {
  const folder = scratchFolder(t);
  writeFileSync(join(folder, "lives.csv"), LIVES);
  program(folder, "lives.csv", "--set", "group=false", "--set", "confidence=0.9", "--report", "native.html");
  const page = await openPage(t, "analyse");
  await reportOf(page, "bearings.csv");
  await drop(page, "lives.csv", LIVES);
  await reportOf(page, "lives.csv");
  assert.equal(await field(page, "Role of Lot").inputValue(), "group");
  await field(page, "Role of Lot").selectOption("ignored");
  await button(page, "Clear my answers").waitFor();
  await field(page, "Confidence").fill("90");
  await page.keyboard.press("Enter");
  await shown(page, "with 90% confidence");
  const saved = await download(page, button(page, "Save as HTML"));
  assert.equal(leadOf(saved.buffer), leadOf(readFileSync(join(folder, "native.html"))));
});

test("pasted cells with a doubt give no report until the doubt is answered", async (t) => {
  const page = await openPage(t, "analyse");
  await button(page, "Paste cells").click();
  await page.getByRole("dialog").getByRole("textbox").fill("time\tcensor\n120\t0\n250\t0\n300\t1\n410\t0\n90\t0\n");
  await button(page, "Use these cells").click();
  const answer = page.getByRole("button", { name: /4 failures, 1 survivor/ });
  await answer.waitFor();
  assert.equal(await button(page, "Save as HTML").count(), 0);
  await answer.click();
  await reportOf(page, "pasted.txt");
  await shown(page, "5 units: 4 failures, 1 suspension");

  // Any other analysis reads the same cells with the same answer. The MTBF is (120 + 250 + 300 + 410 + 90) / 4.
  await field(page, "Kind of analysis").selectOption("mtbf");
  await page.getByLabel("Use the file that is open").check();
  for (const label of ["Time", "Failures"]) await field(page, label).fill("");
  await button(page, "Calculate").click();
  await shown(page, "292.5");
});

test("a workbook opens, and a file that is none gets a message", async (t) => {
  const page = await openPage(t, "analyse");
  const workbook = readFileSync(new URL("../../fixtures/ovens.xlsx", import.meta.url));
  await upload(page, "Open a file", { "book.xlsx": workbook });
  await reportOf(page, "book.xlsx");
  await upload(page, "Open a file", { "cut.xlsx": workbook.subarray(0, 300) });
  await page.getByRole("alert").first().waitFor();
  assert.equal(await button(page, "Save as HTML").count(), 0);
});

test("a row that the reader refuses can be removed in the page", async (t) => {
  const page = await openPage(t, "analyse");
  await upload(page, "Open a file", { "sum.csv": "Unit,Hours\nA,120\nB,250\nC,310\nD,480\nTotal,1160" });
  await page.getByRole("alert").first().waitFor();
  await button(page, "Edit the rows").click();
  await page.getByRole("dialog").getByText("Total,1160").click();
  await page.keyboard.press("Control+Shift+K");
  await button(page, "Use these rows").click();
  await reportOf(page, "sum edited.csv");
  await shown(page, "4 failures");
});

test("a setting that the report advises has its box beside the advice", async (t) => {
  const page = await openPage(t, "analyse");
  await upload(page, "Open a file", { "none.csv": "Hours,Status\n500,Running\n500,Running\n500,Running\n" });
  await field(page.locator(".advice"), "Shape").fill("2");
  await button(page, "Apply").click();
  await reportOf(page, "none.csv");
});

test("a file of repairs is analysed as such, and a form for repairs reads it", async (t) => {
  const page = await openPage(t, "analyse");
  const ages = { A: [40, 95, 130], B: [22, 70, 160, 181], C: [55, 149] };
  const rows = Object.entries(ages).flatMap(([pump, at]) => [...at.map((age) => `${pump},${age},repair`), `${pump},200,end`]);
  await upload(page, "Open a file", { "pumps.csv": `System,Hours,Event\n${rows.join("\n")}\n` });
  await reportOf(page, "pumps.csv");
  await shown(page.locator(".report"), /9 repairs/);
  await field(page, "Kind of analysis").selectOption("mcf");
  await button(page, "Calculate").click();
  await reportOf(page, "Mean cumulative repairs");
});
