// The form and the report of any analysis, from its declaration.
import type { ComponentChildren } from "preact";
import { useContext, useRef, useState } from "preact/hooks";
import type { Engine } from "../engine/engine";
import { useLatest, useQuick } from "../engine/hooks";
import { type Group, Groups, Help, type Values } from "./Fields";
import { Report, type ReportData } from "./Report";
import { ScriptBox } from "./ScriptBox";
import { Empty, Form, Problems, Progress, reveal } from "./widgets";
import { type Analysis, filesOf, WorkspaceContext } from "./workspace";

interface PickerProps {
  label: string;
  /** What the place offers when no analysis is chosen. */
  usual: string;
  analyses: Analysis[];
  value: string;
  onChange: (name: string) => void;
}

export function AnalysisPicker({ label, usual, analyses, value, onChange }: PickerProps) {
  const chapters = [...new Set(analyses.map((analysis) => analysis.chapter))];
  return (
    <label class="field picker">
      {label}
      <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        <option value="">{usual}</option>
        {chapters.map((chapter) => (
          <optgroup key={chapter} label={chapter}>
            {analyses
              .filter((analysis) => analysis.chapter === chapter)
              .map((analysis) => (
                <option key={analysis.name} value={analysis.name}>
                  {analysis.label}
                </option>
              ))}
          </optgroup>
        ))}
      </select>
    </label>
  );
}

interface Props {
  name: string;
  engine: Engine;
  /** These stand above the form and below the report. */
  aboveForm: ComponentChildren;
  belowReport?: ComponentChildren;
}

export function AnyAnalysis({ name, engine, aboveForm, belowReport }: Props) {
  const { data } = useContext(WorkspaceContext);
  const form = useQuick<{ summary: string; groups: Group[]; values?: Values }>({ action: "analyses.form", name });
  const [edited, setValues] = useState<Values>();
  const values = edited ?? form?.value?.values ?? {};
  const filled = { name, values, file: data.name, reading: data.reading };
  const script = useQuick<string>({ action: "analyses.script", ...filled });
  const [answer, start] = useLatest<ReportData>(engine);
  const [used, setUsed] = useState<{ script?: string; bytes: unknown }>();

  const results = useRef<HTMLDivElement>(null);

  async function calculate() {
    await start({ request: { action: "analyses.run", ...filled }, files: filesOf(data), isFresh: true });
    setUsed({ script: JSON.stringify(filled), bytes: data.bytes });
    reveal(results.current);
  }

  const isStale = used?.script !== JSON.stringify(filled) || used?.bytes !== data.bytes;
  return (
    <div class="columns">
      <Form class="card panel" onSubmit={calculate}>
        {aboveForm}
        <Problems answer={form} />
        {form?.value && (
          <>
            <p class="summary">
              <Help text={form.value.summary} />
            </p>
            <Groups groups={form.value.groups} values={values} onChange={setValues} />
            <ScriptBox script={script} />
            <div class="submit">
              <button type="submit" class="primary">
                Calculate
              </button>
            </div>
          </>
        )}
      </Form>
      <div class="results" ref={results}>
        <Progress engine={engine} label="Calculating" />
        <Problems answer={answer} />
        {answer?.value && <Report report={answer.value} name={name} isStale={isStale} />}
        {!answer && (
          <Empty title="The result will appear here">
            <p>Any figures in the form are an example. Put in your own, and press Calculate.</p>
          </Empty>
        )}
        {belowReport}
      </div>
    </div>
  );
}
