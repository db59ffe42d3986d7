// Users' text stays text, a script cannot reach the page, and the page cannot reach a network.
import assert from "node:assert/strict";
import { statSync } from "node:fs";
import { createServer } from "node:http";
import { test } from "node:test";
import { button, download, enter, field, goTo, openPage, PAGE, runScript, shown, upload } from "./browser.mjs";

const HOSTILE = `<img id=planted src=x onerror="document.title='x'">"]]) --`;

async function assertUntouched(page) {
  assert.equal(await page.locator("#planted").count(), 0);
  assert.equal(await page.title(), "lifetest");
}

test("markup and code in a file, a form and a unit's name stay text", async (t) => {
  const page = await openPage(t, "analyse");
  const cell = `"${HOSTILE.replaceAll('"', '""')}"`;
  const rows = [11, 25, 32, 47, 58, 63].map((time, i) => `${time},${i % 2 ? cell : "=1+1"}`);
  await upload(page, "Open a file", { "<b id=planted>.csv": `Hours,Lot\n${rows.join("\n")}\n` });
  await page.locator(".report").getByText(HOSTILE).first().waitFor();
  const table = page.locator("div.wide", { hasText: "=1+1" }).first();
  assert.match((await download(page, button(table, "Save CSV"))).buffer.toString(), /'=1\+1/);

  await goTo(page, "Plan a test");
  await button(page, "Pass or fail").click();
  await field(page, "Name of the test").fill(HOSTILE);
  await button(page, "Find the tests").click();
  await page.getByRole("heading", { name: HOSTILE }).waitFor();
  await button(page, "Run this test").click();
  await field(page, "Item").fill(HOSTILE);
  await button(page, "Passed").click();
  await page.getByRole("cell", { name: HOSTILE, exact: true }).waitFor();
  await assertUntouched(page);
});

test("a script finds no way to the page, and cannot leave its folder", async (t) => {
  const page = await openPage(t, "script");
  await runScript(
    page,
    `print([=[${HOSTILE}]=])
    print("found:", window, document, js, os.execute, io.popen, debug.getinfo, package.loadlib)
    print("library:", (pcall(require, "lifetest.cli.page")))
    print("outside:", (io.open("/tmp/x", "w")), (io.open("../dev/stdin")))
    plan [=[${HOSTILE}]=] { distribution = weibull, data = life_data { failures = { 1, 2, 4 } } }`,
  );
  await page.getByRole("heading", { name: HOSTILE }).waitFor();
  const transcript = await page.getByRole("log").innerText();
  assert.match(transcript, /found:(\s+nil){7}\nlibrary:\s+false\noutside:\s+nil\s+nil/);
  await enter(page, "os.exit()");
  await enter(page, "return 40 + 2");
  await shown(page.getByRole("log"), /^42/);
  await assertUntouched(page);
});

test("the page's policy blocks the network and planted scripts, and the page is small enough to mail", async (t) => {
  assert.ok(statSync(PAGE).size < 3_000_000);
  let requests = 0;
  const server = createServer((_, response) => response.end(String(++requests)));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  t.after(() => server.close());
  const page = await openPage(t, "run");
  const outcome = await page.evaluate(async (address) => {
    document.body.append(Object.assign(document.createElement("script"), { textContent: "document.title = 'x'" }));
    return fetch(address, { mode: "no-cors" }).then(
      () => "sent",
      () => "blocked",
    );
  }, `http://127.0.0.1:${server.address().port}/`);
  assert.deepEqual([outcome, requests], ["blocked", 0]);
  await assertUntouched(page);
});
