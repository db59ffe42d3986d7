// The file that is open: how it is read, the reader's doubts, and its first rows.
import { useContext, useState } from "preact/hooks";
import { quickEngine } from "../engine/engine";
import type { Answer } from "../engine/messages";
import { Notice, Problems } from "../parts/widgets";
import { filesOf, type Reading, WorkspaceContext } from "../parts/workspace";
import { DataTable } from "./DataTable";
import { Doubts } from "./Doubts";
import { EditDialog, isText } from "./EditDialog";
import type { DoubtReading, Examination } from "./examination";

/** `isOtherKind` means that the file holds no lives, but was analysed all the same, as repairs or measurements are. */
export function FileCard({ found, isOtherKind }: { found: Examination; isOtherKind: boolean }) {
  const { data, setData } = useContext(WorkspaceContext);
  const [refused, setRefused] = useState<Answer<unknown>>();
  const [isEditing, setEditing] = useState(false);
  function read(reading: Reading) {
    setRefused(undefined);
    setData({ ...data, reading });
  }

  // A typed answer is kept only if the file accepts it, so that the question stays on the screen until then.
  async function answer({ options, needs }: DoubtReading, text?: string) {
    if (!needs) return read(options);
    const request = { action: "data.examine", file: data.name, reading: options, answer: { ...needs, text } };
    const tried = await quickEngine.ask<Examination>({ request, files: filesOf(data), isFresh: true });
    if (tried.value && !tried.value.refusal) return read(tried.value.options);
    setRefused({ failure: tried.failure ?? tried.value?.refusal });
  }

  const columns = found.columns.map((column) => (isOtherKind ? { ...column, label: "" } : column));
  return (
    <div class="card file">
      <div class="toolbar">
        <h2>{data.name}</h2>
        {data.isExample && <span class="badge">Example</span>}
        <span class="muted">{!isOtherKind && found.yields}</span>
        <span class="spacer" />
        {isText(data.bytes) && !data.isExample && (
          <button type="button" onClick={() => setEditing(true)}>
            Edit the rows
          </button>
        )}
        {isEditing && <EditDialog onClose={() => setEditing(false)} />}
        {Object.keys(data.reading).length > 0 && (
          <button type="button" onClick={() => read([])}>
            Clear my answers
          </button>
        )}
      </div>
      {!isOtherKind && (
        <>
          {found.refusal && <Notice tone="error">{found.refusal.message}</Notice>}
          <Doubts doubts={found.doubts} isRefused={found.refusal !== undefined} onAnswer={answer} />
          <Problems answer={refused} />
        </>
      )}
      <DataTable found={{ ...found, columns }} onRead={read} />
      {!isOtherKind && found.reading && <p class="help">Read as: {found.reading}.</p>}
    </div>
  );
}
