// CodeMirror, set up for the language. The editor and the console's prompt both use it.
import { acceptCompletion, autocompletion, type CompletionContext } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, defaultHighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { lua } from "@codemirror/legacy-modes/mode/lua";
import type { Extension } from "@codemirror/state";
import { EditorView, type KeyBinding, keymap } from "@codemirror/view";

/** Gives what could stand for a word, after some text. */
export type Completer = (before: string, word: string) => Promise<string[]>;

function completionSource(complete: Completer) {
  return async (context: CompletionContext) => {
    const word = context.matchBefore(/[\w.:]*/);
    if (!word || (!context.explicit && !/^[A-Za-z_:]/.test(word.text))) return null;
    const before = context.state.sliceDoc(0, word.from);
    if (/--[^\n]*$/.test(before)) return null;
    return { from: word.from, options: (await complete(before, word.text)).map((label) => ({ label })) };
  };
}

interface Settings {
  parent: HTMLElement;
  label: string;
  text?: string;
  complete: Completer;
  keys: KeyBinding[];
  /** Whether Enter takes the first completion even if the user has not moved to it. */
  selectsFirst: boolean;
  more: Extension[];
}

/** Tab takes a completion. Otherwise it moves the focus, as everywhere in the page. */
export function createEditor({ parent, label, text, complete, keys, selectsFirst, more }: Settings): EditorView {
  return new EditorView({
    parent,
    doc: text,
    extensions: [
      history(),
      StreamLanguage.define(lua),
      syntaxHighlighting(defaultHighlightStyle),
      bracketMatching(),
      autocompletion({ override: [completionSource(complete)], selectOnOpen: selectsFirst, icons: false }),
      keymap.of([...keys, { key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap]),
      EditorView.contentAttributes.of({ "aria-label": label }),
      ...more,
    ],
  });
}

export function setText(view: EditorView, text: string) {
  view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
}
