// The WebAssembly build as a host of the C API. same_verdict_bundle.lua compares its results with the other platforms'.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { Session } from "../../vm/wasm/session.mjs";
import { startModule } from "./wasm.mjs";

const module = await startModule();

const RUN = `plan "Rig" {
  hypotheses = { h0 = exponential { mean = 200 }, h1 = exponential { mean = 100 },
    producer_risk = 0.1, consumer_risk = 0.1, bounds = "wald" },
  test_run = { stands = 2, log_file = param("log", "run.csv") } }`;

function open(context, options) {
  const session = new Session(module, options);
  context.after(() => session.close());
  return session;
}

function assertNear(actual, expected) {
  assert.ok(Math.abs(actual / expected - 1) < 1e-9, `expected ${expected}, got ${actual}`);
}

test("calls a function with a long list of numbers, and gets one back", (context) => {
  const session = open(context);
  const lives = Array.from({ length: 999 }, (_, i) => i + 1);
  const data = session.call({ call: "life_data", fields: { failures: { $numbers: [0, 999] } } }, lives).value;
  const fitted = session.call({ call: "fit", fields: { data, distribution: { $name: "exponential" } } }).value;
  const life = session.call({ get: "life", on: fitted }).value;
  // The estimate of an exponential mean is the average of the lives, and the median is ln 2 of that.
  assertNear(session.call({ call: "quantile", on: life, arguments: [0.5] }).value, 500 * Math.LN2);
  assert.equal(session.call({ call: "quantile", on: life, arguments: [1] }).value, Infinity);
  const drawn = session.call({ call: "sample", on: life, fields: { count: 2000 } }).value;
  assert.equal(drawn.filter((time) => time > 0).length, 2000);
});

test("passes on what a script prints, in any script", (context) => {
  let printed = "";
  open(context, { onOutput: (text) => (printed += text) }).loadString('print("寿命", 1.5, 1 << 40)');
  assert.equal(printed, "寿命\t1.5\t1099511627776\n");
});

test("turns an error into an exception, and stays usable", (context) => {
  const session = open(context);
  assert.throws(() => session.loadString("weibull { shape = -1, scale = 1 }", "a.lua"), {
    status: "error",
    message: /^a\.lua:1: .*shape/,
  });
  assert.throws(() => session.loadString("local function f() return 1 + f() end f()"), /stack overflow/);
  assert.throws(() => session.loadString("local function f() ('x'):gsub('x', f) end f()"), /stack overflow/);
  assert.throws(() => session.loadString("local t = {} for i = 1, 99 do t[i] = ('x'):rep(1e8 + i) end"), {
    status: "no_memory",
  });
  session.loadString("assert(weibull { shape = 2, scale = 1 })");
});

test("reads workbooks and UTF-16 from the memory file system", (context) => {
  module.FS.writeFile("ovens.xlsx", readFileSync(new URL("../fixtures/ovens.xlsx", import.meta.url)));
  module.FS.writeFile("größe.txt", Buffer.from("\ufeffHours\r\n10\r\n20\r\n60\r\n", "utf16le"));
  const session = open(context);
  const data = session.call({ call: "read_data", arguments: ["größe.txt"] }).value;
  assert.match(session.call({ show: "text", on: data }).value, /3 failures/);
  const book = session.call({ call: "read_data", arguments: ["ovens.xlsx"] }).value;
  assert.match(session.call({ show: "text", on: book }).value, /failures/);
});

test("keeps scripts within their folder", (context) => {
  const session = open(context);
  assert.throws(() => session.loadString('assert(io.open("../tmp/x", "w"))'), /sandbox/);
  session.loadString('assert(io.open("x", "w")):close() assert(not os.execute)');
});

test("records a test run, locks its log, and resumes it", (context) => {
  const first = new Session(module);
  first.loadString(RUN);
  first.record("start", { unit: "A" });
  first.record("start", { unit: "B" });
  // With no failure, Wald's test accepts after 200 ln 9 = 439.4 unit hours.
  assert.equal(first.record("advance", { times: [219] }), "continue");
  const second = open(context);
  second.loadString(RUN);
  assert.throws(() => second.record("advance", { times: [1] }), /another|open/i);
  first.close();
  const third = open(context);
  third.loadString(RUN);
  assert.equal(third.record("advance", { times: [1] }), "accept");
  assert.equal(third.json("test_run.events").length, 4);
});

test("reports progress in long work, and stops when a callback cancels it or throws", (context) => {
  let onProgress = () => session.cancel();
  const session = open(context, { onProgress: () => onProgress() });
  assert.throws(() => session.loadString("while true do pcall(math.sin, 1) end"), { status: "cancelled" });
  const inCore = `sequential { h0 = exponential { mean = 2 }, h1 = exponential { mean = 1 },
    producer_risk = 0.1, consumer_risk = 0.1 }:performance(exponential { mean = 1.5 }, { method = 'simulate', runs = 1e9 })`;
  assert.throws(() => session.loadString(inCore), { status: "cancelled" });
  onProgress = () => assert.fail("from the callback");
  assert.throws(() => session.loadString("while true do end"), /from the callback/);
  session.loadString("x = 1");
});

test("stops at the time limit", (context) => {
  assert.throws(() => open(context, { maxSeconds: 0.05 }).loadString("while true do end"), { status: "timeout" });
});
