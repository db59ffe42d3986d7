// The small parts that every place uses.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Engine } from "../engine/engine";
import type { Answer, Files } from "../engine/messages";
import { readAll } from "./files";

export function Progress({ engine, label }: { engine: Engine; label: string }) {
  if (!engine.isBusy) return null;
  return (
    <div class="progress" role="status">
      <span>{label}</span>
      <progress value={engine.progress} aria-label={label} key={engine.progress === undefined} />
      <button type="button" onClick={() => engine.stop()}>
        Stop
      </button>
    </div>
  );
}

export function Notice({ tone, children }: { tone: "error" | "warning" | "plain"; children: ComponentChildren }) {
  return (
    <div class={`notice ${tone}`} role={tone === "error" ? "alert" : "status"}>
      {children}
    </div>
  );
}

/** An answer's failure, and its doubts about what was entered. */
export function Problems({ answer }: { answer: Answer<unknown> | undefined }) {
  const failure = answer?.failure;
  return (
    <>
      {failure && <Notice tone={failure.code === "cancelled" ? "plain" : "error"}>{failure.message}</Notice>}
      {answer?.notes?.map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
    </>
  );
}

interface OpenProps {
  label: string;
  isPrimary?: boolean;
  takesSeveral?: boolean;
  onOpen: (files: Files) => void;
}

export function OpenButton({ label, isPrimary, takesSeveral, onOpen }: OpenProps) {
  const input = useRef<HTMLInputElement>(null);
  async function open(element: HTMLInputElement) {
    const files = await readAll(element.files ?? []);
    // Choosing the same file again, after it has been edited, must count as a change.
    element.value = "";
    if (files.size > 0) onOpen(files);
  }
  return (
    <>
      <button type="button" class={isPrimary ? "primary" : ""} onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" hidden multiple={takesSeveral} onChange={(event) => open(event.currentTarget)} />
    </>
  );
}

/** While the place is shown, files that are dropped anywhere on the page go to it. Gives whether one hovers. */
export function useDrop(isShown: boolean, onOpen: (files: Files) => void): boolean {
  const [isHovering, setHovering] = useState(false);
  useEffect(() => {
    if (!isShown) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, capture: true };
    const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files") ?? false;
    async function drop(event: DragEvent) {
      setHovering(false);
      if (!hasFiles(event)) return;
      event.preventDefault();
      event.stopPropagation();
      onOpen(await readAll(event.dataTransfer?.files ?? []));
    }
    window.addEventListener("dragover", (event) => setHovering(hasFiles(event)), options);
    window.addEventListener("dragleave", (event) => setHovering(event.relatedTarget !== null), options);
    window.addEventListener("drop", drop, options);
    return () => listening.abort();
  });
  return isHovering;
}

interface DialogProps {
  title: string;
  /** The label of the button that submits the dialog. Without one, it can only be closed. */
  action?: string;
  onSubmit?: () => void;
  onClose: () => void;
  children: ComponentChildren;
}

export function Dialog({ title, action, onSubmit, onClose, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} onClose={onClose} aria-label={title}>
      <Form onSubmit={() => onSubmit?.()}>
        <h2>{title}</h2>
        {children}
        <div class="buttons end">
          <button type="button" onClick={() => dialog.current?.close()}>
            {action ? "Cancel" : "Close"}
          </button>
          {action && (
            <button type="submit" class="primary">
              {action}
            </button>
          )}
        </div>
      </Form>
    </dialog>
  );
}

/** A form that is submitted within the page. */
export function Form(props: { onSubmit: () => void; class?: string; children: ComponentChildren }) {
  function submit(event: Event) {
    event.preventDefault();
    props.onSubmit();
  }
  return (
    <form class={props.class} onSubmit={submit} autocomplete="off">
      {props.children}
    </form>
  );
}

/** Buttons of which one is chosen. */
export function Segments<T extends string>(props: {
  label: string;
  options: readonly { value: T; label: string }[];
  value: T;
  onChange: (value: T) => void;
}) {
  return (
    <fieldset class="segments" aria-label={props.label}>
      {props.options.map(({ value, label }) => (
        <button key={value} type="button" aria-pressed={value === props.value} onClick={() => props.onChange(value)}>
          {label}
        </button>
      ))}
    </fieldset>
  );
}

/** Scrolls to new results once they have been drawn. On a narrow screen they stand below their form. */
export function reveal(results: Element | null) {
  window.setTimeout(() => results?.scrollIntoView({ block: "start" }));
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <div class="card empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
