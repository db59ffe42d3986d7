// The place "Script".
import { useContext, useEffect } from "preact/hooks";
import { useEngine, useQuick } from "../engine/hooks";
import type { Files } from "../engine/messages";
import { useDraft } from "../parts/drafts";
import { save, toBytes, toText } from "../parts/files";
import { Report } from "../parts/Report";
import { Empty, OpenButton, Progress, useDrop } from "../parts/widgets";
import { filesOf, WorkspaceContext } from "../parts/workspace";
import { Console } from "./Console";
import { Editor } from "./Editor";
import { SCRIPT_FILE, useRepl } from "./useRepl";

interface Starter {
  kind: string;
  purpose: string;
  script: string;
}

function Starters({ starters, onChoose }: { starters: Starter[]; onChoose: (script: string) => void }) {
  function choose(select: HTMLSelectElement) {
    const starter = starters.find(({ kind }) => kind === select.value);
    select.value = "";
    if (starter) onChoose(starter.script);
  }
  return (
    <select class="starters" aria-label="Starters" onChange={(event) => choose(event.currentTarget)}>
      <option value="">Start from…</option>
      {starters.map(({ kind, purpose }) => (
        <option key={kind} value={kind}>
          {purpose}
        </option>
      ))}
    </select>
  );
}

function FileList({ files, dataName }: { files: Files; dataName: string }) {
  return (
    <div class="card">
      <h3>Files</h3>
      <p class="help">
        A script can read {dataName} and any file that you open here. What it writes, even a log, lasts only until you
        close or reload this tab, so save what you need.
      </p>
      <div class="buttons">
        {[...files].map(([name, bytes]) => (
          <button key={name} type="button" onClick={() => save(name, bytes)}>
            Save {name}
          </button>
        ))}
      </div>
    </div>
  );
}

/** `handed` is a script that a form has written. */
export function Script({ handed }: { handed: { script: string } | undefined }) {
  const { place, data, openTest } = useContext(WorkspaceContext);
  const engine = useEngine();
  const repl = useRepl(engine, filesOf(data));
  const starters = useQuick<Starter[]>({ action: "console.starters" })?.value;
  const [draft, setScript] = useDraft<string>("script");
  const script = draft ?? starters?.[0].script ?? "";
  useEffect(() => handed && setScript(handed.script), [handed]);

  function open(files: Files) {
    const [name, bytes] = [...files].find(([each]) => /\.lua$/i.test(each)) ?? [];
    if (bytes) setScript(toText(bytes));
    repl.addFiles(new Map([...files].filter(([each]) => each !== name)));
  }
  useDrop(place === "script", open);

  const steps = repl.reply?.steps;
  const runTest = () => openTest(new Map([...repl.files, ...filesOf(data), [SCRIPT_FILE, toBytes(script)]]));
  return (
    <div class="columns even">
      <div class="card workbench">
        <div class="toolbar">
          <button type="button" class="primary" title="Ctrl+Enter" onClick={() => repl.run(script)}>
            Run
          </button>
          <button type="button" onClick={() => repl.step(script)}>
            Step
          </button>
          <button type="button" disabled={!steps} onClick={() => repl.enter(":back")}>
            Back
          </button>
          <span class="spacer" />
          <Starters starters={starters ?? []} onChoose={setScript} />
          <OpenButton label="Open" takesSeveral onOpen={open} />
          <button type="button" onClick={() => save(SCRIPT_FILE, script)}>
            Save
          </button>
        </div>
        <Editor text={script} complete={repl.complete} onChange={setScript} onRun={() => repl.run(script)} />
        <Console lines={repl.lines} isPending={!!repl.reply?.pending} complete={repl.complete} onEnter={repl.enter} />
      </div>
      <div class="results">
        <Progress engine={engine} label="Running" />
        {steps && (
          <div class="toolbar">
            <ol class="plan-steps" aria-label="Steps">
              {steps.map(({ name, state }) => (
                <li key={name} class={`badge ${state === "done" ? "good" : ""}`}>
                  {name}: {state}
                </li>
              ))}
            </ol>
            <span class="spacer" />
            {steps.some(({ name }) => name === "test_run") && (
              <button type="button" onClick={runTest}>
                Run this test on the rig
              </button>
            )}
          </div>
        )}
        {repl.report ? (
          <Report report={repl.report} name="report" />
        ) : (
          <Empty title="Reports and plots will appear here">
            <p>Run gives the whole report. Step runs a plan one step at a time, and Back undoes a step.</p>
            <p>
              Names are completed as you type, and Ctrl+Space lists the fields that can come next. At the prompt,{" "}
              <code>:help fit</code> describes a function, and <code>:plot</code> draws the last result.
            </p>
          </Empty>
        )}
        <FileList files={repl.files} dataName={data.name} />
      </div>
    </div>
  );
}
