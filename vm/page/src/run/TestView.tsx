// One test: its verdict so far, what to do next, its rig, its log and its report.
import { useEffect, useState } from "preact/hooks";
import type { Engine } from "../engine/engine";
import type { Answer } from "../engine/messages";
import { Report, ReportBody, type ReportData } from "../parts/Report";
import { Notice, Problems, Progress } from "../parts/widgets";
import { LogCard } from "./LogCard";
import { useLock } from "./lock";
import { Rig, Trials } from "./Rig";
import { jobFor, type Status } from "./status";
import { keep, remove, type StoredTest } from "./store";
import { useTest } from "./useTest";

interface Props {
  engine: Engine;
  test: StoredTest;
  onChange: () => Promise<void>;
}

// An entry can be recorded between the two clicks of a double click, and the second would then record it again.
function ignoreSecondClick(event: MouseEvent) {
  if (event.detail < 2 || !(event.target instanceof HTMLButtonElement)) return;
  event.preventDefault();
  event.stopPropagation();
}

function lastEntryOf({ last_entry }: Status): string {
  const when = last_entry?.recorded && new Date(last_entry.recorded).toLocaleString();
  return last_entry ? `Last entry: ${last_entry.text}${when ? `, recorded on ${when}` : ""}.` : "";
}

function Verdict({ status }: { status: Status }) {
  return (
    <div class={`card verdict ${status.decision}`} role="status">
      <small>{status.decision === "continue" ? "What to do next" : "Verdict"}</small>
      {status.may_change && (
        <Notice tone="warning">
          <strong>Did any unit fail at this visit?</strong> Record it below first, since it can change this verdict.
        </Notice>
      )}
      <h2>{status.decision === "continue" ? status.orders : status.headline}</h2>
      {status.decision === "continue" && <p>{status.headline}</p>}
      <p class={status.as_planned ? "muted" : "departed"}>{status.risks}</p>
    </div>
  );
}

/** The report is written by itself once there is a verdict, and before that on request. */
function TestReport({ engine, test, status }: { engine: Engine; test: StoredTest; status: Status }) {
  const [wanted, setWanted] = useState(status.decision === "continue" ? undefined : "report");
  const [answer, setAnswer] = useState<Answer<ReportData>>();
  useEffect(() => {
    let isCurrent = true;
    setAnswer(undefined);
    if (wanted) engine.ask<ReportData>(jobFor(test, `run.${wanted}`)).then((given) => isCurrent && setAnswer(given));
    return () => {
      isCurrent = false;
    };
  }, [wanted]);
  const choices = (
    <div class="buttons">
      <button
        type="button"
        disabled={wanted === "report" || status.event_count === 0}
        onClick={() => setWanted("report")}
      >
        Show the report
      </button>
      <button type="button" disabled={wanted === "protocol" || !test.planFile} onClick={() => setWanted("protocol")}>
        Show the protocol
      </button>
    </div>
  );
  if (answer?.value) {
    return (
      <Report report={answer.value} name={`${test.title} ${wanted}`}>
        {choices}
      </Report>
    );
  }
  return (
    <div class="card">
      {choices}
      <Problems answer={answer} />
      <ReportBody report={status.details} />
    </div>
  );
}

export function TestView({ engine, test, onChange }: Props) {
  const [right, takeOver] = useLock(test.id);
  const { answer, refusal, isRecording, record, open } = useTest(engine, test, onChange);
  const status = answer?.value;
  const canWrite = right === "writes";
  const noteSaved = () =>
    keep({ ...test, onDisk: { length: test.log?.length ?? 0, time: Date.now() } }).finally(onChange);

  return (
    <div class="columns reversed">
      <div class="results">
        {right === "reads" && (
          <Notice tone="warning">
            This test is open in another tab, so here you can only look.{" "}
            <button type="button" onClick={takeOver}>
              Record in this tab instead
            </button>
          </Notice>
        )}
        <Problems answer={answer} />
        {answer?.failure && (
          <button type="button" onClick={open}>
            Try again
          </button>
        )}
        {status && (
          <>
            <Verdict status={status} />
            <fieldset class="card rig" disabled={!canWrite} aria-busy={isRecording} onClickCapture={ignoreSecondClick}>
              {status.is_pass_fail ? (
                <Trials status={status} record={record} />
              ) : (
                <Rig status={status} record={record} />
              )}
              {refusal && <Notice tone="error">{refusal}</Notice>}
              <div class="toolbar receipt">
                <span role="status">{status.receipt?.join(" ") ?? lastEntryOf(status)}</span>
                <span class="spacer" />
                <button type="button" disabled={status.event_count === 0} onClick={() => record([{ event: "undo" }])}>
                  Undo the last event
                </button>
              </div>
            </fieldset>
            {status.warnings.map((warning) => (
              <Notice key={warning} tone="warning">
                {warning}
              </Notice>
            ))}
            <TestReport key={status.details.html + test.log?.length} engine={engine} test={test} status={status} />
          </>
        )}
      </div>
      <div class="results">
        <LogCard test={test} canWrite={canWrite} onSaved={noteSaved} onRemove={() => remove(test).finally(onChange)} />
        {status && (
          <p class="help">
            The protocol of this test has the fingerprint <code>{status.fingerprint}</code>.
          </p>
        )}
        {status && <Progress engine={engine} label="Working" />}
      </div>
      {!answer && <Progress engine={engine} label="Opening the test" />}
    </div>
  );
}
