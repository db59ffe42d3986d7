// One worker, as the page sees it. It takes jobs one at a time, tells of their progress, and can be stopped.
import { embedded } from "./embedded";
import type { Answer, Bytes, FromWorker, Job } from "./messages";

// A job whose answer is no longer wanted gets this many milliseconds to end by itself, which keeps its session.
const PATIENCE = 2000;

const STOPPED = { failure: { message: "Stopped.", code: "cancelled" } };

let parts: Promise<{ module: Bytes; address: string }> | undefined;

async function loadParts() {
  const [module, worker] = await Promise.all([embedded("module"), embedded("worker")]);
  return { module, address: URL.createObjectURL(new Blob([worker], { type: "text/javascript" })) };
}

interface Waiting {
  job: Job;
  resolve: (answer: Answer<unknown>) => void;
}

export class Engine {
  /** The share of the present job that is done, if that is known. */
  progress: number | undefined;
  onChange = () => {};
  onOutput = (_text: string) => {};
  /** Called when the worker had to be ended, so that the next job starts in a new session. */
  onReset = () => {};

  #worker: Worker | undefined;
  #queue: Waiting[] = [];
  #running: (Waiting & { timer?: number }) | undefined;

  get isBusy(): boolean {
    return this.#running !== undefined;
  }

  ask<T>(job: Job): Promise<Answer<T>> {
    const answer = new Promise<Answer<unknown>>((resolve) => this.#queue.push({ job, resolve }));
    this.#startNext();
    return answer as Promise<Answer<T>>;
  }

  /**
   * Drops the jobs that wait, and after `delay` stops the one that is running. A busy worker gets no messages, and a
   * page on disk can share no memory with it, so the only way to stop it is to end it.
   */
  stop(delay = 0) {
    for (const waiting of this.#queue.splice(0)) waiting.resolve(STOPPED);
    if (!this.#running) return;
    window.clearTimeout(this.#running.timer);
    this.#running.timer = window.setTimeout(() => this.#abandon(STOPPED), delay);
  }

  /** Asks for a job that makes all earlier ones needless. */
  askInstead<T>(job: Job): Promise<Answer<T>> {
    this.stop(PATIENCE);
    return this.ask(job);
  }

  async #startNext() {
    const running = this.#running ? undefined : this.#queue.shift();
    if (!running) return;
    this.#running = running;
    this.onChange();
    try {
      parts ??= loadParts();
      const { module, address } = await parts;
      if (this.#running !== running) return;
      this.#worker ??= this.#startWorker(module, address);
      this.#worker.postMessage({ job: running.job });
    } catch (thrown) {
      this.#abandon({ failure: { message: `lifetest could not start in this browser (${thrown}).` } });
    }
  }

  #startWorker(module: Bytes, address: string): Worker {
    const worker = new Worker(address);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.#receive(data);
    worker.onerror = (event) => this.#abandon({ failure: { message: `lifetest could not go on (${event.message}).` } });
    worker.postMessage({ module });
    return worker;
  }

  #receive(message: FromWorker) {
    if ("output" in message) return this.onOutput(message.output);
    if ("progress" in message) {
      this.progress = message.progress;
      return this.onChange();
    }
    if (message.answer.failure?.code === "crashed") return this.#abandon(message.answer);
    this.#finish(message.answer);
  }

  #abandon(answer: Answer<unknown>) {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#worker = undefined;
    this.onReset();
    this.#finish(answer);
  }

  #finish(answer: Answer<unknown>) {
    const running = this.#running;
    if (!running) return;
    window.clearTimeout(running.timer);
    this.#running = undefined;
    this.progress = undefined;
    running.resolve(answer);
    this.#startNext();
    this.onChange();
  }
}

/** This one serves the quick requests, such as for forms, which must not wait behind an analysis. */
export const quickEngine = new Engine();
