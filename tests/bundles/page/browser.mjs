// Opens build/release/lifetest.html from disk in Chromium, as a user would.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = new URL("../../../", import.meta.url);
const { chromium } = createRequire(new URL("vm/page/", ROOT))("playwright-core");

export const PAGE = new URL("build/release/lifetest.html", ROOT);
export const LAPTOP = { viewport: { width: 1366, height: 768 } };
export const TABLET = { viewport: { width: 820, height: 1180 }, hasTouch: true };

// Tests wait for what they expect, so this limit in milliseconds is reached only when one fails.
const PATIENCE = Number(process.env.PAGE_PATIENCE ?? 120_000);

export const LAUNCH = {
  executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
};

let launching;

export async function closeBrowser() {
  await (await launching)?.close();
}

/** Opens a tab at one of the places. The test fails if the page throws, or asks for anything but itself. */
export async function openTab(test, context, place) {
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(PATIENCE);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => /^(blob|data):/.test(request.url()) || request.url().startsWith(PAGE.href) || faults.push(request.url()));
  test.after(() => assert.deepEqual(faults, []));
  await page.goto(`${PAGE.href}#${place}`);
  return page;
}

/** A tab in a browser that has never seen the page. */
export async function openPage(test, place, device = LAPTOP) {
  launching ??= chromium.launch(LAUNCH);
  const context = await (await launching).newContext(device);
  test.after(() => context.close());
  return openTab(test, context, place);
}

/** A browser that keeps its profile in a folder, so that it can be closed and started again. */
export const startWithProfile = (folder) => chromium.launchPersistentContext(folder, { ...LAUNCH, ...LAPTOP });

export function scratchFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), "lifetest-page-"));
  test.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Runs the native program in a folder, and gives what it prints. */
export function program(folder, ...words) {
  return execFileSync(fileURLToPath(new URL("build/lifetest", ROOT)), words, { cwd: folder, encoding: "utf8" });
}

export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const field = (scope, label) => scope.getByLabel(label, { exact: true }).filter({ visible: true });
export const shown = (scope, text) => scope.getByText(text).filter({ visible: true }).first().waitFor();

/** Clicks a button that saves a file, and gives that file. */
export async function download(page, target) {
  const [file] = await Promise.all([page.waitForEvent("download"), target.click()]);
  return { name: file.suggestedFilename(), buffer: readFileSync(await file.path()) };
}

/** Clicks a button that opens files, and chooses these. Each has its contents under its name. */
export async function upload(page, label, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, label).click()]);
  const mimeType = "application/octet-stream";
  await chooser.setFiles(Object.entries(files).map(([name, content]) => ({ name, mimeType, buffer: Buffer.from(content) })));
}

/** Goes to another place. */
export const goTo = (page, title) => page.getByRole("link", { name: title, exact: true }).first().click();

/** Drops a file on the page, as from a file manager. */
export async function drop(page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...Buffer.from(content)]],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

/** The first sentences of a report in HTML. */
export const leadOf = (html) => html.toString().match(/<div class="lead"><p>(.*?)<\/p>/s)[1];

export const textbox = (page, name) => page.getByRole("textbox", { name, exact: true });

/** Types an entry at the REPL's prompt. */
export async function enter(page, text) {
  await textbox(page, "Prompt").fill(text);
  await page.keyboard.press("Enter");
}

/** Opens a script in the editor, and runs it. */
export async function runScript(page, script) {
  await upload(page, "Open", { "mine.lua": `-- my script\n${script}` });
  await shown(page, "-- my script");
  await button(page, "Run").click();
}
