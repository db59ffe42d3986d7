// Keeps the tests in the browser's database. An entry counts as recorded only once its log has been written here.
import type { Bytes, Files } from "../engine/messages";

export interface StoredTest {
  id: string;
  /** Rises with each change, so that a tab cannot write over a log that it has not seen. */
  revision: number;
  title: string;
  created: number;
  /** The plan and the files that it reads. A test that was opened from its log alone has none. */
  files: Files;
  planFile?: string;
  logFile: string;
  log?: Bytes;
  /** Its log may hold entries, so another plan must not take its place. */
  hasBegun?: boolean;
  /** The copy of the log that was last saved to disk, or opened from there. */
  onDisk?: { length: number; time: number };
}

const TESTS = "tests";
// This tells the other tabs that a test has changed.
export const changes = new BroadcastChannel("lifetest.tests");

let opening: Promise<IDBDatabase> | undefined;

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function database(): Promise<IDBDatabase> {
  if (opening) return opening;
  const request = indexedDB.open("lifetest", 1);
  request.onupgradeneeded = () => request.result.createObjectStore(TESTS, { keyPath: "id" });
  opening = resultOf(request);
  return opening;
}

/** The newest comes first. */
export async function allTests(): Promise<StoredTest[]> {
  const tests: StoredTest[] = await resultOf((await database()).transaction(TESTS).objectStore(TESTS).getAll());
  return tests.sort((a, b) => b.created - a.created);
}

// Makes a change to a test that no other tab has changed since it was read, and waits until the disk has it.
async function change(test: StoredTest, action: (store: IDBObjectStore) => void) {
  const transaction = (await database()).transaction(TESTS, "readwrite", { durability: "strict" });
  const store = transaction.objectStore(TESTS);
  const reading = store.get(test.id);
  reading.onsuccess = () => ((reading.result?.revision ?? 0) === test.revision ? action(store) : transaction.abort());
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error ?? new Error("another tab has changed this test"));
  });
  changes.postMessage(test.id);
}

export async function keep(test: StoredTest): Promise<StoredTest> {
  const kept = { ...test, revision: test.revision + 1 };
  await change(test, (store) => store.put(kept));
  return kept;
}

export const remove = (test: StoredTest) => change(test, (store) => store.delete(test.id));

export const isSaved = (test: StoredTest) => test.onDisk !== undefined && test.onDisk.length === test.log?.length;
