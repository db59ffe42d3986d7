// The place "Analyse data".
import type { ComponentChildren } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { Engine } from "../engine/engine";
import { useEngine, useLatest, useQuick } from "../engine/hooks";
import { AnalysisPicker, AnyAnalysis } from "../parts/AnyAnalysis";
import { svgAddress } from "../parts/exporting";
import { type Group, Groups, type Values } from "../parts/Fields";
import { Report, type ReportData } from "../parts/Report";
import { ScriptBox } from "../parts/ScriptBox";
import { Form, Problems, Progress } from "../parts/widgets";
import { filesOf, WorkspaceContext } from "../parts/workspace";
import { Advice } from "./Advice";
import { type Examination, type Roles, withRoles } from "./examination";
import { FileCard } from "./FileCard";
import { Source } from "./Source";

const MOST_COLUMNS_BESIDE_PLOT = 3;
const READING_FAULTS = ["ambiguous_file", "unreadable_file"];

interface Props {
  engine: Engine;
  found: Examination | undefined;
  aboveForm: ComponentChildren;
  aboveReport: ComponentChildren;
}

/** The analysis that the program would choose for the file. It runs by itself whenever the file or its reading changes. */
function Automatic({ engine, found, aboveForm, aboveReport }: Props) {
  const { data } = useContext(WorkspaceContext);
  const form = useQuick<{ groups: Group[] }>({ action: "data.form" });
  const [values, setValues] = useState<Values>({});
  const [used, setUsed] = useState<{ values: Values; data: unknown }>();
  const [answer, start] = useLatest<{ script: string; report: ReportData; plot?: string; roles?: Roles }>(engine);

  async function analyse(values: Values) {
    const request = { action: "data.analyse", file: data.name, reading: data.reading, values };
    if (await start({ request, files: filesOf(data), isFresh: true })) setUsed({ values, data });
  }

  // The settings were about the last file, so another file starts without them.
  const [settingsFile, setSettingsFile] = useState(data.name);
  useEffect(() => {
    const kept = settingsFile === data.name ? values : {};
    setValues(kept);
    setSettingsFile(data.name);
    analyse(kept);
  }, [data]);

  const current = used?.data === data ? answer : undefined;
  const isAsking = found && !found.is_read && (found.refusal || found.doubts.some((doubt) => doubt.stops));
  // While the reader asks a question, the analysis can only fail with the same question.
  const problems = found && !(isAsking && READING_FAULTS.includes(current?.failure?.code ?? "")) ? current : undefined;
  return (
    <div class="columns">
      <Form class="card panel" onSubmit={() => analyse(values)}>
        {aboveForm}
        {form?.value && <Groups groups={form.value.groups} values={values} onChange={setValues} />}
        <ScriptBox script={current && { ...current, value: current.value?.script }} />
        <div class="submit">
          <button type="submit" class="primary">
            Update the report
          </button>
        </div>
      </Form>
      <div class="results">
        {aboveReport}
        <div class={`overview ${found && found.columns.length > MOST_COLUMNS_BESIDE_PLOT ? "stacked" : ""}`}>
          {found && (
            <FileCard
              found={withRoles(found, current?.value?.roles)}
              isOtherKind={!!current?.value && !current.value.roles}
            />
          )}
          {current?.value?.plot && (
            <img class="card first-plot" alt="The main plot of the report" src={svgAddress(current.value.plot)} />
          )}
        </div>
        <Progress engine={engine} label="Analysing" />
        {problems && <Problems answer={problems} />}
        <Advice
          text={problems?.failure?.message ?? current?.value?.report.html ?? ""}
          groups={form?.value?.groups ?? []}
          values={values}
          onChange={setValues}
          onSubmit={() => analyse(values)}
        />
        {current?.value && (
          <Report report={current.value.report} name={`${data.name} report`} isStale={used?.values !== values} />
        )}
      </div>
    </div>
  );
}

export function Analyse() {
  const { data, analyses } = useContext(WorkspaceContext);
  const [engine, examiner] = [useEngine(), useEngine()];
  const [name, setName] = useState("");
  const [examined, examine] = useLatest<Examination>(examiner);
  const [examinedData, setExaminedData] = useState<unknown>();
  useEffect(() => {
    const request = { action: "data.examine", file: data.name, reading: data.reading };
    examine({ request, files: filesOf(data), isFresh: true }).then((given) => given && setExaminedData(data.bytes));
  }, [data]);

  const found = examinedData === data.bytes ? examined?.value : undefined;
  const aboveForm = (
    <>
      <Source />
      <AnalysisPicker
        label="Kind of analysis"
        usual="Whatever suits the file (recommended)"
        analyses={analyses.filter((analysis) => analysis.takes_data)}
        value={name}
        onChange={setName}
      />
    </>
  );
  const reading = (
    <>
      {!found && !engine.isBusy && <Progress engine={examiner} label="Reading the file" />}
      <Problems answer={examined} />
    </>
  );
  if (!name) return <Automatic engine={engine} found={found} aboveForm={aboveForm} aboveReport={reading} />;
  const belowReport = (
    <>
      {reading}
      {found && <FileCard found={found} isOtherKind={!analyses.find((each) => each.name === name)?.reads_lives} />}
    </>
  );
  return <AnyAnalysis key={name} name={name} engine={engine} aboveForm={aboveForm} belowReport={belowReport} />;
}
