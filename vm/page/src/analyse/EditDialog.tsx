// Lets the user mend a file of text, such as by removing a row of totals. The file on disk is not touched.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import type { Bytes } from "../engine/messages";
import { toBytes, toText } from "../parts/files";
import { Dialog } from "../parts/widgets";
import { WorkspaceContext } from "../parts/workspace";

/** A workbook starts as every zip file does, and one in Excel's old format with the byte D0. */
export const isText = (bytes: Bytes) =>
  !(bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3) && bytes[0] !== 0xd0;

// What is not valid as Unicode is taken to be in the code page of Windows, as read_data takes it.
function textOf(bytes: Bytes): string {
  const text = toText(bytes);
  return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text;
}

export function EditDialog({ onClose }: { onClose: () => void }) {
  const { data, setData } = useContext(WorkspaceContext);
  const holder = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  useLayoutEffect(() => {
    const label = EditorView.contentAttributes.of({ "aria-label": "Rows" });
    const extensions = [lineNumbers(), history(), keymap.of([...defaultKeymap, ...historyKeymap]), label];
    view.current = new EditorView({ parent: holder.current as HTMLElement, doc: textOf(data.bytes), extensions });
    return () => view.current?.destroy();
  }, []);

  // The new name keeps the report from passing for that of the file on disk.
  function use() {
    const name = data.name.replace(/( edited)?(\.[^.]*)?$/, " edited$2");
    setData({ name, bytes: toBytes(view.current?.state.doc.toString() ?? ""), reading: [] });
    onClose();
  }
  return (
    <Dialog title="Edit the rows" action="Use these rows" onSubmit={use} onClose={onClose}>
      <p class="muted">Correct or delete any row. The file on your disk stays as it is.</p>
      <div class="editor rows" ref={holder} />
    </Dialog>
  );
}
