// Writes build/release/lifetest.html, which holds the page, its worker and the WebAssembly module in one file.
// scripts/release runs this after it has built the module.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const MOST_BYTES = 3_000_000;
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const RELEASE = here("../../build/release/");
const packagesUsed = new Set();

function bundle(entry) {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: here("."),
    entryPoints: [entry],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2022",
    legalComments: "none",
    loader: { ".csv": "text", ".lua": "text", ".svg": "dataurl" },
  });
  for (const input of Object.keys(metafile.inputs)) {
    const name = input.match(/node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1];
    if (name) packagesUsed.add(name);
  }
  return outputFiles[0].text;
}

function noticeOf(name) {
  const folder = here(`node_modules/${name}/`);
  const { version } = JSON.parse(readFileSync(`${folder}package.json`, "utf8"));
  const licences = readdirSync(folder).filter((file) => /^licen[cs]e/i.test(file));
  if (licences.length === 0) throw new Error(`the package ${name} has no licence file`);
  return [`==== ${name} ${version} ====`, ...licences.map((file) => readFileSync(folder + file, "utf8"))].join("\n\n");
}

/** An element that holds compressed bytes, which src/engine/embedded.ts reads. */
function embedded(id, content) {
  const packed = gzipSync(content, { level: 9 }).toString("base64");
  return `<script type="application/gzip" id="${id}">${packed}</script>`;
}

// Within a script element, "<!--" would change where the element ends. It can stand only in a string or a pattern.
const script = bundle("src/main.tsx").replaceAll("<!--", "\\x3C!--");
const worker = readFileSync(`${RELEASE}wasm/lifetest.js`, "utf8") + bundle("src/engine/worker.ts");
const style = bundle("src/style/all.css");
const notices = [readFileSync(`${RELEASE}wasm/NOTICES.txt`, "utf8"), ...[...packagesUsed].sort().map(noticeOf)];

// No address can be reached, and no script can run but the one with this hash and its own workers.
const policy = [
  "default-src 'none'",
  `script-src 'sha256-${createHash("sha256").update(script).digest("base64")}' 'wasm-unsafe-eval'`,
  "worker-src blob:",
  "style-src 'unsafe-inline'",
  "img-src data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const page = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>lifetest</title>
<link rel="icon" href="data:image/svg+xml;base64,${readFileSync(here("src/style/icon.svg"), "base64")}">
<style>${style}</style>
</head>
<body>
<noscript>lifetest needs JavaScript. Save this file, and open it in Edge or Chrome.</noscript>
<div id="page"></div>
${embedded("embedded-module", readFileSync(`${RELEASE}wasm/lifetest.wasm`))}
${embedded("embedded-worker", worker)}
${embedded("embedded-notices", notices.join("\n\n"))}
<script>${script}</script>
</body>
</html>
`;
const size = Buffer.byteLength(page);
if (size > MOST_BYTES) throw new Error(`lifetest.html would have ${size} bytes, and must stay small enough to mail`);
writeFileSync(`${RELEASE}lifetest.html`, page);
