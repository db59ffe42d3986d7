// The place "Run a test": the tests that this browser keeps, and the ways to open another.
import { useContext, useEffect, useState } from "preact/hooks";
import pumpSeal from "../../../../examples/pump_seal.lua";
import { useEngine } from "../engine/hooks";
import type { Files } from "../engine/messages";
import { useDraft } from "../parts/drafts";
import { toBytes } from "../parts/files";
import { Empty, Notice, OpenButton, Progress, useDrop } from "../parts/widgets";
import { WorkspaceContext } from "../parts/workspace";
import { importTest } from "./importing";
import { allTests, changes, type StoredTest } from "./store";
import { TestView } from "./TestView";

function NoTest({ onOpen }: { onOpen: (files: Files) => void }) {
  return (
    <Empty title="No test is running in this browser">
      <p>Plan a test and press Run this test. To go on with one that has begun elsewhere, open its log.</p>
      <div class="buttons">
        <a class="button primary" href="#plan">
          Plan a test
        </a>
        <OpenButton label="Open a log or a plan" takesSeveral onOpen={onOpen} />
        <button type="button" onClick={() => onOpen(new Map([["pump_seal.lua", toBytes(pumpSeal)]]))}>
          Try an example
        </button>
      </div>
    </Empty>
  );
}

function titleOf(test: StoredTest): string {
  return `${test.title} (${new Date(test.created).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })})`;
}

/** `handed` holds the files of a test that another place has asked to run. */
export function Run({ handed }: { handed: Files | undefined }) {
  const { place } = useContext(WorkspaceContext);
  const [engine, importer] = [useEngine(), useEngine()];
  const [tests, setTests] = useState<StoredTest[]>();
  const [chosenId, choose] = useDraft<string>("test");
  const [notice, setNotice] = useState<{ tone: "error" | "plain"; text: string }>();
  const [isOpening, setOpening] = useState(handed !== undefined);

  async function readTests() {
    try {
      setTests(await allTests());
    } catch (thrown) {
      setNotice({
        tone: "error",
        text: `This browser does not let the page keep a log, so no test can run (${thrown}).`,
      });
    }
  }

  async function open(files: Files) {
    setNotice(undefined);
    setOpening(true);
    try {
      const { test, note } = await importTest(importer, files);
      // This asks the browser not to drop the logs when its disk is nearly full.
      navigator.storage?.persist?.();
      await readTests();
      choose(test.id);
      if (note) setNotice({ tone: "plain", text: note });
    } catch (thrown) {
      setNotice({ tone: "error", text: `The test was not opened. ${(thrown as Error).message}` });
    }
    setOpening(false);
  }

  useDrop(place === "run", open);
  useEffect(() => {
    changes.onmessage = readTests;
    readTests();
  }, []);
  useEffect(() => {
    if (handed) open(handed);
  }, [handed]);

  const test = isOpening ? undefined : (tests?.find(({ id }) => id === chosenId) ?? tests?.[0]);
  return (
    <div class="results running">
      {test && (
        <div class="toolbar">
          <select
            class="tests"
            aria-label="Test"
            value={test.id}
            onChange={(event) => choose(event.currentTarget.value)}
          >
            {tests?.map((each) => (
              <option key={each.id} value={each.id}>
                {titleOf(each)}
              </option>
            ))}
          </select>
          <span class="spacer" />
          <OpenButton label="Open a log or a plan" takesSeveral onOpen={open} />
        </div>
      )}
      {notice && <Notice tone={notice.tone}>{notice.text}</Notice>}
      <Progress engine={importer} label="Setting up the test" />
      {test && <TestView key={test.id} engine={engine} test={test} onChange={readTests} />}
      {tests?.length === 0 && !isOpening && <NoTest onOpen={open} />}
    </div>
  );
}
