// The place "Plan a test".
import type { ComponentChildren } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import { type Engine, quickEngine } from "../engine/engine";
import { useEngine, useLatest, useQuick } from "../engine/hooks";
import { AnalysisPicker, AnyAnalysis } from "../parts/AnyAnalysis";
import { useDraft } from "../parts/drafts";
import { type Group, Groups, type Values } from "../parts/Fields";
import { fileName, toBytes } from "../parts/files";
import { Report, type ReportData } from "../parts/Report";
import { ScriptBox } from "../parts/ScriptBox";
import { Empty, Form, Notice, Problems, Progress, reveal, Segments } from "../parts/widgets";
import { WorkspaceContext } from "../parts/workspace";
import { type Ranked, Ranking, type Row } from "./Ranking";

interface TestForm {
  groups: Group[];
  goals: { value: string; label: string }[];
  values: Values;
}

const DOCUMENTS = [
  { value: "protocol", label: "Protocol to sign" },
  { value: "comparison", label: "Full comparison" },
] as const;

function Introduction() {
  return (
    <Empty title="From a requirement to a test that you can sign">
      <ol class="steps">
        <li>State the requirement, the rig and the costs. The form holds an example.</li>
        <li>Press Find the tests. Each kind of test is designed to hold your risks, and they are ranked by cost.</li>
        <li>Choose one, print its protocol for approval, and run it.</li>
      </ol>
    </Empty>
  );
}

function Requirement({ form, engine, picker }: { form: TestForm; engine: Engine; picker: ComponentChildren }) {
  const { openTest } = useContext(WorkspaceContext);
  const [draft, setValues] = useDraft<Values>("requirement");
  const values = draft ?? form.values;
  const [ranking, rank] = useLatest<Ranked>(engine);
  const [protocol, writeProtocol] = useLatest<ReportData>(engine);
  // The row that is chosen, and the values for which it was designed.
  const [choice, setChoice] = useState<{ row: Row; values: Values }>();
  const [shown, setShown] = useState<"protocol" | "comparison">("protocol");
  const results = useRef<HTMLDivElement>(null);
  const isStale = JSON.stringify(choice?.values) !== JSON.stringify(values);
  const script = useQuick<string>({ action: "planning.script", values, kind: isStale ? undefined : choice?.row.kind });

  async function choose(row: Row, values: Values) {
    setChoice({ row, values });
    await writeProtocol(undefined);
    writeProtocol({ request: { action: "planning.protocol", values, kind: row.kind } });
  }

  async function find() {
    setChoice(undefined);
    writeProtocol(undefined);
    const best = (await rank({ request: { action: "planning.rank", values }, isFresh: true }))?.value?.rows[0];
    if (best) choose(best, values);
    reveal(results.current);
  }

  async function run({ row, values }: NonNullable<typeof choice>) {
    const { value } = await quickEngine.ask<string>({ request: { action: "planning.script", values, kind: row.kind } });
    if (value) openTest(new Map([[fileName(values.name ?? "", "lua"), toBytes(value)]]));
  }

  const ranked = choice && ranking?.value;
  const report = shown === "protocol" ? protocol?.value : ranked?.report;
  return (
    <div class="columns">
      <Form class="card panel" onSubmit={find}>
        {picker}
        <Segments
          label="What the requirement is about"
          options={form.goals}
          value={values.goal}
          onChange={(goal) => setValues({ ...values, goal })}
        />
        <Groups groups={form.groups} values={values} onChange={setValues} />
        <ScriptBox script={script} />
        <div class="submit">
          <button type="submit" class="primary">
            Find the tests
          </button>
          {draft && (
            <button type="button" onClick={() => setValues(undefined)}>
              Back to the example
            </button>
          )}
        </div>
      </Form>
      <div class="results" ref={results}>
        {!choice && <Progress engine={engine} label="Designing each kind of test" />}
        {!engine.isBusy && <Problems answer={ranking} />}
        {!ranking && !engine.isBusy && <Introduction />}
        {choice && ranked && (
          <>
            {isStale && (
              <Notice tone="warning">The form has changed. Press Find the tests to bring this up to date.</Notice>
            )}
            <div class={`card ${isStale ? "stale" : ""}`}>
              <Ranking ranked={ranked} chosen={choice.row} onChoose={(row) => choose(row, choice.values)} />
              <button type="button" class="primary" disabled={isStale} onClick={() => run(choice)}>
                Run this test
              </button>
            </div>
            <Progress engine={engine} label="Writing the protocol" />
            <Problems answer={protocol} />
            {report && (
              <Report report={report} name={`${choice.values.name ?? ""} ${shown}`} isStale={isStale}>
                <Segments label="Document" options={DOCUMENTS} value={shown} onChange={setShown} />
              </Report>
            )}
          </>
        )}
      </div>
    </div>
  );
}

export function Plan() {
  const { analyses } = useContext(WorkspaceContext);
  const engine = useEngine();
  const [name, setName] = useState("");
  const form = useQuick<TestForm>({ action: "planning.form" });
  const picker = (
    <AnalysisPicker
      label="What do you want to do?"
      usual="Prove a requirement (recommended)"
      analyses={analyses.filter((analysis) => !analysis.needs_data)}
      value={name}
      onChange={setName}
    />
  );
  if (name) return <AnyAnalysis key={name} name={name} engine={engine} aboveForm={picker} />;
  return form?.value ? <Requirement form={form.value} engine={engine} picker={picker} /> : <Problems answer={form} />;
}
