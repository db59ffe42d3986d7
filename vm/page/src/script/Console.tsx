// The REPL's transcript, and its prompt with a history.
import { type EditorView, placeholder } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Completer, createEditor, setText } from "./editing";
import type { Line } from "./useRepl";

interface Props {
  lines: Line[];
  /** The last entry is unfinished, so the next line continues it. */
  isPending: boolean;
  complete: Completer;
  onEnter: (text: string) => void;
}

function promptKeys(onEnter: (text: string) => void) {
  const entries: string[] = [];
  let place = 0;
  function enter(view: EditorView) {
    const text = view.state.doc.toString();
    if (text.trim()) entries.push(text);
    place = entries.length;
    setText(view, "");
    onEnter(text);
    return true;
  }
  const recall = (step: number) => (view: EditorView) => {
    place = Math.min(entries.length, Math.max(0, place + step));
    setText(view, entries[place] ?? "");
    view.dispatch({ selection: { anchor: view.state.doc.length } });
    return true;
  };
  return [
    { key: "Enter", run: enter },
    { key: "ArrowUp", run: recall(-1) },
    { key: "ArrowDown", run: recall(1) },
  ];
}

export function Console(props: Props) {
  const transcript = useRef<HTMLPreElement>(null);
  const holder = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const view = createEditor({
      parent: holder.current as HTMLElement,
      label: "Prompt",
      complete: (before, word) => latest.current.complete(before, word),
      keys: promptKeys((text) => latest.current.onEnter(text)),
      selectsFirst: false,
      more: [placeholder("Type Lua or a command, such as :help")],
    });
    return () => view.destroy();
  }, []);

  useLayoutEffect(() => {
    transcript.current?.scrollTo(0, transcript.current.scrollHeight);
  }, [props.lines]);

  return (
    <div class="console">
      <pre ref={transcript} role="log" aria-label="Transcript">
        {props.lines.map((line) => (
          <span key={line.id} class={line.kind}>
            {line.text}
          </span>
        ))}
      </pre>
      <div class="prompt">
        <span aria-hidden="true">{props.isPending ? "…" : ">"}</span>
        <div ref={holder} />
      </div>
    </div>
  );
}
