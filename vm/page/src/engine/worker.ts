// Runs the WebAssembly module away from the page. Scripts run inside that module, and reach nothing but its files.
import { FOLDER, LifetestError, loadModule, Session } from "../../../wasm/session.mjs";
import type { Answer, Files, FromWorker, Job, ToWorker } from "./messages";

declare const createLifetest: (settings: object) => Promise<unknown>;
type Module = Awaited<ReturnType<typeof loadModule>>;

// A script that prints without end must not flood the page.
const MOST_OUTPUT = 200_000;

let loading: Promise<Module>;
let session: Session | undefined;
let output = "";

const send = (message: FromWorker) => self.postMessage(message);

function flushOutput() {
  if (output) send({ output: output.slice(-MOST_OUTPUT) });
  output = "";
}

function keepOutput(text: string) {
  output += text;
  if (output.length > 2 * MOST_OUTPUT) output = output.slice(-MOST_OUTPUT);
}

function reportProgress(progress: number | undefined) {
  flushOutput();
  send({ progress });
}

function pathsBelow(module: Module, folder: string): string[] {
  const names: string[] = module.FS.readdir(folder).filter((name: string) => name !== "." && name !== "..");
  return names.flatMap((name) => {
    const path = `${folder}/${name}`;
    return module.FS.isDir(module.FS.stat(path).mode) ? pathsBelow(module, path) : [path];
  });
}

function readFiles(module: Module): Files {
  return new Map(pathsBelow(module, FOLDER).map((path) => [path.slice(FOLDER.length + 1), module.FS.readFile(path)]));
}

function prepare(module: Module, job: Job): Session {
  if (job.isFresh) {
    session?.close();
    session = undefined;
    for (const path of pathsBelow(module, FOLDER)) module.FS.unlink(path);
  }
  for (const [name, bytes] of job.files ?? []) {
    module.FS.mkdirTree(`${FOLDER}/${name}`.replace(/\/[^/]*$/, ""));
    module.FS.writeFile(`${FOLDER}/${name}`, bytes);
  }
  session ??= new Session(module, { onOutput: keepOutput, onProgress: reportProgress });
  return session;
}

function failureOf(thrown: unknown): Answer<never> {
  if (thrown instanceof LifetestError) return { failure: { message: thrown.message, code: thrown.status } };
  return { failure: { message: `lifetest could not go on (${thrown}).`, code: "crashed" } };
}

async function serve(job: Job): Promise<Answer<unknown>> {
  const module = await loading;
  let answer: Answer<unknown>;
  try {
    answer = prepare(module, job).servePage(job.request);
  } catch (thrown) {
    answer = failureOf(thrown);
  }
  return job.wantsFiles ? { ...answer, files: readFiles(module) } : answer;
}

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    loading = loadModule(createLifetest, data.module);
    return;
  }
  const answer = await serve(data.job).catch(failureOf);
  flushOutput();
  send({ answer });
};
