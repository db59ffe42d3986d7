// Loads the WebAssembly build in Node, in the way that a worker does: from the text of the loader and the module's bytes.
import { readFileSync } from "node:fs";
import { loadModule } from "../../vm/wasm/session.mjs";

const BUILT = new URL("../../build/release/wasm/", import.meta.url);

export function startModule() {
  const loader = readFileSync(new URL("lifetest.js", BUILT), "utf8");
  const createLifetest = new Function(`${loader}; return createLifetest;`)();
  return loadModule(createLifetest, readFileSync(new URL("lifetest.wasm", BUILT)));
}
