// The Lua that makes the page's forms, asked directly, without a browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Session } from "../../../vm/wasm/session.mjs";
import { startModule } from "../wasm.mjs";

async function startAsking(t) {
  const module = await startModule();
  module.FS.writeFile("ovens.csv", readFileSync(new URL("../../../examples/ovens.csv", import.meta.url)));
  const session = new Session(module);
  t.after(() => session.close());
  return (action, fields) => session.servePage({ action, ...fields });
}

test("every analysis has a form, and each that needs no file works as its example fills it", async (t) => {
  const ask = await startAsking(t);
  const { analyses } = ask("analyses.list").value;
  assert.ok(["fit", "accelerate", "demonstration", "capability"].every((name) => analyses.some((a) => a.name === name)));
  for (const { name, takes_data } of analyses) {
    const form = ask("analyses.form", { name });
    assert.ok(form.value?.groups[0].controls.length > 0, `${name}: ${form.failure?.message}`);
    if (takes_data) continue;
    const { failure } = ask("analyses.run", { name, values: form.value.values ?? {} });
    assert.equal(failure, undefined, name);
  }
});

test("a form writes rows of stresses, and reads the file with them", async (t) => {
  const ask = await startAsking(t);
  const example = ask("analyses.form", { name: "accelerate" }).value.values;
  const column = { "data.stresses.1.key": "temperature", "data.stresses.1.column": "Oven", "data.stresses.1.unit": "celsius" };
  const filled = { name: "accelerate", file: "ovens.csv", reading: [], values: { ...example, ...column } };
  const script = ask("analyses.script", filled).value;
  assert.ok(script.includes('read_data("ovens.csv", { stresses = { temperature = { "Oven", unit = celsius } } })'), script);
  assert.ok(script.includes("use = { temperature = celsius(50) }"), script);
  assert.match(ask("analyses.run", filled).value.html, /activation energy/);
});

test("a form takes percentages exactly, and refuses what is not plainly one number", async (t) => {
  const ask = await startAsking(t);
  const example = ask("planning.form").value.values;
  const write = (values) => ask("planning.script", { values: { ...example, ...values } });
  assert.match(write({ reliability: "99.9 %" }).value, /reliability = 0\.999,/);
  for (const time of ["1,000", "1 000", "0x10", "500, os.exit()", "nan"]) {
    assert.match(write({ time }).failure.message, /^At a life of: .* is not a number/);
  }
  assert.match(write({ confidence: "950" }).failure.message, /is a percentage/);
  assert.match(write({ reliability: "0.95" }).failure.message, /For 95% write 95,/);
  assert.match(write({ producer_risk: "0.5%" }).value, /producer_risk = 0\.005,/);
  assert.match(write({ time: " " }).failure.message, /Enter the life/);
  assert.match(write({ shape: "" }).failure.message, /no low end/);
  // The fields of another goal stay out of the plan.
  assert.doesNotMatch(write({ goal: "mtbf", mtbf: "800" }).value, /reliability|shape|design_time|producer_risk/);
});
