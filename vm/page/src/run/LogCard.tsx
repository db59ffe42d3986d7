// Says where the log is kept, and whether the copy on disk is up to date.
import { useState } from "preact/hooks";
import { save } from "../parts/files";
import { Dialog, Notice } from "../parts/widgets";
import { isSaved, type StoredTest } from "./store";

interface Props {
  test: StoredTest;
  canWrite: boolean;
  onSaved: () => void;
  onRemove: () => void;
}

function DiskState({ test }: { test: StoredTest }) {
  if (!test.onDisk) return <Notice tone="warning">There is no file on disk yet.</Notice>;
  const when = new Date(test.onDisk.time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  if (!isSaved(test))
    return <Notice tone="warning">The file on disk is out of date. It lacks the latest entries.</Notice>;
  return <Notice tone="plain">The file on disk is up to date: the copy that you saved or opened on {when}.</Notice>;
}

export function LogCard({ test, canWrite, onSaved, onRemove }: Props) {
  const [isRemoving, setRemoving] = useState(false);
  const plan = test.planFile && test.files.get(test.planFile);
  function saveLog() {
    if (test.log) save(test.logFile, test.log);
    if (canWrite) onSaved();
  }
  return (
    <div class="card log">
      <h3>The log</h3>
      <p>
        Each entry is kept at once <strong>in this browser, on this computer</strong>. You can close the tab or reload.
        Clearing the browser's data, or closing a private window, erases it, so save the file after each visit.
      </p>
      <DiskState test={test} />
      <div class="buttons">
        <button type="button" class={isSaved(test) ? "" : "primary"} disabled={!test.log} onClick={saveLog}>
          Save the log
        </button>
        {plan && (
          <button type="button" onClick={() => save(test.planFile ?? "", plan)}>
            Save the plan
          </button>
        )}
      </div>
      <p class="help">
        Its file is named {test.logFile}. The lifetest program, or this page on another computer, can go on from it.
      </p>
      <button type="button" class="link" disabled={!canWrite} onClick={() => setRemoving(true)}>
        Remove this test from the browser
      </button>
      {isRemoving && (
        <Dialog title={`Remove ${test.title}?`} action="Remove" onSubmit={onRemove} onClose={() => setRemoving(false)}>
          <p>Its log will be erased from this browser. Files that you have saved are not touched.</p>
          <DiskState test={test} />
        </Dialog>
      )}
    </div>
  );
}
