// The state of the REPL: its transcript, its latest report, its plan's steps, and the files in its folder.
import { useRef, useState } from "preact/hooks";
import type { Engine } from "../engine/engine";
import type { Files, Request } from "../engine/messages";
import { toBytes } from "../parts/files";
import type { ReportData } from "../parts/Report";

export const SCRIPT_FILE = "plan.lua";
const MOST_LINES = 300;
const MOST_CHARACTERS = 300_000;

export interface Line {
  id: number;
  kind: "entry" | "output" | "complaint";
  text: string;
}

interface Reply {
  complaints: string[];
  report?: ReportData;
  pending?: string;
  steps?: { name: string; state: string }[];
}

function latestLines(lines: Line[]): Line[] {
  let characters = 0;
  const tooOld = lines.findLastIndex((line) => {
    characters += line.text.length;
    return characters > MOST_CHARACTERS;
  });
  return lines.slice(tooOld + 1).slice(-MOST_LINES);
}

/** `shared` holds the files of other places, which scripts can read too. */
export function useRepl(engine: Engine, shared: Files) {
  const [lines, setLines] = useState<Line[]>([]);
  const [reply, setReply] = useState<Reply>();
  const [report, setReport] = useState<ReportData>();
  const [files, setFiles] = useState<Files>(new Map());
  // The files that the worker's folder is known to hold, and the script that its session has loaded.
  const worker = useRef<{ has: Files; script?: string }>({ has: new Map() });
  const lineCount = useRef(0);

  function say(kind: Line["kind"], text: string) {
    const line = { id: ++lineCount.current, kind, text };
    setLines((old) => latestLines([...old, line]));
  }
  engine.onOutput = (text) => say("output", text);
  engine.onReset = () => {
    worker.current = { has: new Map() };
    setReply(undefined);
    say("complaint", "The session has ended, so its variables are gone.\n");
  };

  // With a script, the request starts a new session that has the script among its files.
  async function send(request: Request, script?: string) {
    const all = new Map([...files, ...shared]);
    if (script !== undefined) {
      worker.current = { has: new Map(), script };
      all.set(SCRIPT_FILE, toBytes(script));
      setReport(undefined);
    }
    const missing = new Map([...all].filter(([name, bytes]) => worker.current.has.get(name) !== bytes));
    const job = { request, files: missing, isFresh: script !== undefined, wantsFiles: true };
    const answer = await (job.isFresh ? engine.askInstead<Reply>(job) : engine.ask<Reply>(job));
    for (const note of answer.notes ?? []) say("complaint", `warning: ${note}\n`);
    for (const text of answer.value?.complaints ?? [`${answer.failure?.message}\n`]) say("complaint", text);
    if (answer.files) {
      worker.current.has = new Map([...answer.files, ...shared]);
      setFiles(new Map([...answer.files].filter(([name]) => name !== SCRIPT_FILE && !shared.has(name))));
    }
    setReply((old) => answer.value ?? (old && { ...old, pending: undefined }));
    if (answer.value?.report) setReport(answer.value.report);
    return answer.value;
  }

  function enter(text: string) {
    say("entry", `${reply?.pending ? "…" : ">"} ${text}\n`);
    return send({ action: "console.enter", text });
  }

  function run(script: string) {
    setLines([]);
    return send({ action: "console.run", file: SCRIPT_FILE }, script);
  }

  /** Runs the plan's next step. If the script has changed, or has been run to its end, it is loaded anew first. */
  async function step(script: string) {
    if (worker.current.script !== script || !reply?.steps?.some(({ state }) => state.startsWith("next"))) {
      setLines([]);
      const loaded = await send({ action: "console.enter", text: `:load ${SCRIPT_FILE}` }, script);
      if (!loaded?.steps) return;
    }
    say("entry", "> :step\n");
    await send({ action: "console.enter", text: ":step" });
  }

  async function complete(before: string, word: string) {
    const request = { action: "console.complete", before, word };
    return (await engine.ask<string[]>({ request })).value ?? [];
  }

  const addFiles = (more: Files) => setFiles(new Map([...files, ...more]));
  return { lines, reply, report, files, addFiles, enter, run, step, complete };
}
