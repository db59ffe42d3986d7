// Does in WebAssembly what `lifetest PLAN --json --record EVENT...` does: node wasm_program.mjs PLAN EVENT...
// The files of the current folder are copied into memory first, and its CSV files are copied back at the end.
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { Session } from "../../vm/wasm/session.mjs";
import { startModule } from "./wasm.mjs";

const [plan, ...events] = process.argv.slice(2);
const module = await startModule();
for (const entry of readdirSync(".", { withFileTypes: true })) {
  if (entry.isFile()) module.FS.writeFile(entry.name, readFileSync(entry.name));
}

const session = new Session(module);
session.loadFile(plan);
session.run();
for (const event of events) session.loadString(`plans()[1]:record [==[${event}]==]`);
console.log(session.report("json"));
session.close();

for (const name of module.FS.readdir(".")) {
  if (name.endsWith(".csv")) writeFileSync(name, module.FS.readFile(name));
}
