// Shows the script that a form stands for.
import { useContext } from "preact/hooks";
import type { Answer } from "../engine/messages";
import { WorkspaceContext } from "./workspace";

export function ScriptBox({ script }: { script: Answer<string> | undefined }) {
  const { openScript } = useContext(WorkspaceContext);
  const text = script?.value;
  return (
    <details class="group">
      <summary>This form as a script</summary>
      {text ? <pre class="written">{text}</pre> : <p class="help">{script?.failure?.message}</p>}
      <button type="button" disabled={!text} onClick={() => text && openScript(text)}>
        Open in the editor
      </button>
    </details>
  );
}
