// The editor of the script.
import { EditorView, highlightActiveLine, lineNumbers } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Completer, createEditor, setText } from "./editing";

interface Props {
  text: string;
  complete: Completer;
  onChange: (text: string) => void;
  onRun: () => void;
}

export function Editor(props: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  // CodeMirror is set up once, so it calls the latest properties through this.
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    function run() {
      latest.current.onRun();
      return true;
    }
    const reportChanges = EditorView.updateListener.of((update) => {
      if (update.docChanged) latest.current.onChange(update.state.doc.toString());
    });
    view.current = createEditor({
      parent: holder.current as HTMLElement,
      label: "Script",
      text: latest.current.text,
      complete: (before, word) => latest.current.complete(before, word),
      keys: [{ key: "Mod-Enter", run }],
      selectsFirst: true,
      more: [EditorView.lineWrapping, lineNumbers(), highlightActiveLine(), reportChanges],
    });
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    if (view.current && view.current.state.doc.toString() !== props.text) setText(view.current, props.text);
  }, [props.text]);

  return <div class="editor" ref={holder} />;
}
