// Turns the files that the user opens into a test, or brings a stored test up to date from its log.
import type { Engine } from "../engine/engine";
import type { Files } from "../engine/messages";
import { startsWith } from "../parts/files";
import { jobFor, type Status, statusWhenOpened } from "./status";
import { allTests, keep, type StoredTest } from "./store";

interface Identity {
  title: string;
  plan_file?: string;
  log_given?: string;
  log_file: string;
}

async function testOf(engine: Engine, given: Files): Promise<StoredTest> {
  const request = { action: "run.identify", names: [...given.keys()] };
  const { value, failure } = await engine.ask<Identity>({ request, files: given, isFresh: true });
  if (!value) throw new Error(failure?.message);
  const log = value.log_given ? given.get(value.log_given) : undefined;
  return {
    id: crypto.randomUUID(),
    revision: 0,
    title: value.title,
    created: Date.now(),
    files: new Map([...given].filter(([name]) => name !== value.log_given)),
    planFile: value.plan_file,
    logFile: value.log_file,
    log,
    onDisk: log && { length: log.length, time: Date.now() },
  };
}

// A log only grows, so two copies are of the same test if one is the start of the other.
function merged(stored: StoredTest, opened: StoredTest): StoredTest | undefined {
  if (!stored.log || !opened.log) return undefined;
  const isNewer = startsWith(opened.log, stored.log);
  if (!isNewer && !startsWith(stored.log, opened.log)) return undefined;
  const { id, revision, created } = stored;
  const base = opened.planFile ? opened : stored;
  return { ...base, id, revision, created, log: isNewer ? opened.log : stored.log, onDisk: opened.onDisk };
}

// A plan without a log belongs to a test that was opened from that log alone, or to one of its own that has not begun.
function joined(stored: StoredTest, opened: StoredTest): StoredTest | undefined {
  if (opened.log || stored.logFile !== opened.logFile) return undefined;
  if (!stored.planFile) return { ...stored, title: opened.title, files: opened.files, planFile: opened.planFile };
  return stored.hasBegun ? undefined : { ...opened, id: stored.id, revision: stored.revision };
}

/** Gives the test as it is then stored, and what the user should know of that. Nothing is stored if it does not open. */
export async function importTest(engine: Engine, given: Files): Promise<{ test: StoredTest; note?: string }> {
  const opened = await testOf(engine, given);
  const stored = await allTests();
  const known = stored.map((each) => merged(each, opened) ?? joined(each, opened)).find(Boolean);
  const test = known ?? opened;
  const { value, failure, files } = await engine.ask<Status>(jobFor(test, "run.record"));
  if (!value) throw new Error(failure?.message);
  const kept = await keep({
    ...test,
    log: files?.get(test.logFile) ?? test.log,
    hasBegun: test.hasBegun || !!test.log,
  });
  statusWhenOpened.set(kept.id, { length: kept.log?.length ?? 0, status: value });
  if (known && !opened.log) return { test: kept };
  if (known && known.log?.length !== opened.log?.length) {
    return { test: kept, note: "That file is an older copy of this test's log. The newer entries here are kept." };
  }
  if (known) return { test: kept, note: "That file is this test's log. All its entries are here." };
  const isTwin = stored.some((each) => each.logFile === kept.logFile);
  const twinNote = "This browser holds another test whose log has the same name but other entries. Both are kept.";
  return { test: kept, note: isTwin ? twinNote : undefined };
}
