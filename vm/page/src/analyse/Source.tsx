// The ways in which data come in: a file that is chosen or dropped, cells that are pasted, and the examples.
import { useContext, useEffect, useState } from "preact/hooks";
import ovens from "../../../../examples/ovens.csv";
import type { Files } from "../engine/messages";
import { toBytes } from "../parts/files";
import { Dialog, OpenButton, useDrop } from "../parts/widgets";
import { type DataFile, WorkspaceContext } from "../parts/workspace";
import bearings from "./bearings.csv";

export const EXAMPLE: DataFile = { name: "bearings.csv", bytes: toBytes(bearings), reading: [], isExample: true };
const OVENS: DataFile = { name: "ovens.csv", bytes: toBytes(ovens), reading: [], isExample: true };

const pasted = (text: string): DataFile => ({ name: "pasted.txt", bytes: toBytes(text), reading: [] });

function PasteDialog({ onPaste, onClose }: { onPaste: (text: string) => void; onClose: () => void }) {
  const [text, setText] = useState("");
  return (
    <Dialog
      title="Paste cells"
      action="Use these cells"
      onSubmit={() => text.trim() && onPaste(text)}
      onClose={onClose}
    >
      <label class="field">
        Copy the cells in Excel or Minitab, with their titles, and paste them here.
        <textarea rows={10} spellcheck={false} onInput={(event) => setText(event.currentTarget.value)} />
      </label>
    </Dialog>
  );
}

export function Source() {
  const { place, data, setData } = useContext(WorkspaceContext);
  const [isPasting, setPasting] = useState(false);
  function open(files: Files) {
    const [first] = files;
    if (first) setData({ name: first[0], bytes: first[1], reading: [] });
  }
  const isHovering = useDrop(place === "analyse", open);

  // Outside a box, Ctrl+V takes the cells at once.
  useEffect(() => {
    function paste(event: ClipboardEvent) {
      const text = event.clipboardData?.getData("text/plain");
      const isInBox = event.target instanceof Element && event.target.closest("input, textarea");
      if (place === "analyse" && text?.trim() && !isInBox) setData(pasted(text));
    }
    window.addEventListener("paste", paste);
    return () => window.removeEventListener("paste", paste);
  });

  return (
    <div class={`drop ${isHovering ? "hovering" : ""}`}>
      <strong>Drop a CSV or Excel file here</strong>
      <div class="buttons">
        <OpenButton label="Open a file" isPrimary onOpen={open} />
        <button type="button" onClick={() => setPasting(true)}>
          Paste cells
        </button>
      </div>
      {data.isExample && (
        <button type="button" class="link" onClick={() => setData(data.name === OVENS.name ? EXAMPLE : OVENS)}>
          Try another example
        </button>
      )}
      {isPasting && (
        <PasteDialog
          onClose={() => setPasting(false)}
          onPaste={(text) => {
            setData(pasted(text));
            setPasting(false);
          }}
        />
      )}
    </div>
  );
}
