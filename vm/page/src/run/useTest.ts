// The state of one stored test, and the recording of its events.
import { useEffect, useRef, useState } from "preact/hooks";
import type { Engine } from "../engine/engine";
import type { Answer } from "../engine/messages";
import { jobFor, type Recorder, type Status, statusWhenOpened } from "./status";
import { keep, type StoredTest } from "./store";

/** `onChange` reads the stored tests again. */
export function useTest(engine: Engine, test: StoredTest, onChange: () => Promise<void>) {
  const [answer, setAnswer] = useState<Answer<Status>>();
  const [refusal, setRefusal] = useState<string>();
  const [isRecording, setRecording] = useState(false);
  // A second click can arrive before the buttons have been drawn as disabled.
  const isBusy = useRef(false);
  // The length of the log that the status is about. A log only grows.
  const shownLength = useRef<number>(undefined);
  const length = test.log?.length ?? 0;

  async function open() {
    shownLength.current = length;
    const known = statusWhenOpened.get(test.id);
    if (known?.length === length) return setAnswer({ value: known.status });
    const opened = await engine.ask<Status>(jobFor(test, "run.record"));
    if (shownLength.current === length) setAnswer(opened);
  }
  useEffect(() => {
    if (shownLength.current !== length) open();
  }, [length]);

  const recordAndKeep: Recorder = async (events) => {
    const recorded = await engine.ask<Status>(jobFor(test, "run.record", events));
    const log = recorded.files?.get(test.logFile);
    if (!recorded.value || !log) return `Nothing was recorded. ${recorded.failure?.message ?? "No log was written."}`;
    try {
      await keep({ ...test, log, hasBegun: true });
    } catch (thrown) {
      return `Nothing was recorded, because the browser could not keep the log: ${(thrown as Error).message}.`;
    }
    shownLength.current = log.length;
    await onChange();
    setAnswer(recorded);
    return undefined;
  };

  const record: Recorder = async (events) => {
    if (isBusy.current) return "The last entry is still being recorded.";
    isBusy.current = true;
    setRecording(true);
    const reason = await recordAndKeep(events);
    isBusy.current = false;
    setRecording(false);
    setRefusal(reason);
    return reason;
  };

  return { answer, refusal, isRecording, record, open };
}
