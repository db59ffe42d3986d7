// @ts-check
// The JavaScript side of the WebAssembly host: the C API of lifetest.h, with strings and exceptions in place of
// pointers and status codes. It needs nothing of a browser or of Node, so it runs in a worker and in the tests alike.

/** Scripts may read and write files below this folder of the memory file system. It is also the current folder. */
export const FOLDER = "/work";

const STATUSES = ["ok", "done", "error", "no_memory", "timeout", "cancelled", "misuse"];
const DECISIONS = ["continue", "accept", "reject"];
const EVENTS = ["start", "advance", "running", "failed", "withdraw", "undo"];
const WORD = 4;
const DOUBLE = 8;

/** A call that failed. `status` names its lifetest_status, such as "error" or "cancelled". */
export class LifetestError extends Error {
  /** @param {string} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.name = "LifetestError";
    this.status = status;
  }
}

/**
 * Starts the compiled module. Its `FS` is Emscripten's file system, which all its sessions share.
 * @param {(settings: object) => Promise<any>} createLifetest the function that lifetest.js defines
 * @param {BufferSource} wasmBinary the bytes of lifetest.wasm
 * @returns {Promise<any>}
 */
export async function loadModule(createLifetest, wasmBinary) {
  const module = await createLifetest({ wasmBinary, sessions: new Map(), stdin: () => null });
  module.FS.mkdir(FOLDER);
  module.FS.chdir(FOLDER);
  return module;
}

/**
 * @typedef {object} SessionOptions
 * @property {(text: string) => void} [onOutput] gets what scripts print
 * @property {(fraction: number | undefined) => void} [onProgress] is called some ten times a second in long work,
 *   and may call cancel()
 * @property {number} [maxSeconds] the time limit for each call
 */

/** @typedef {string | number | null | undefined | Float64Array} Argument */

let sessionCount = 0;

/** One handle of the C API. Every call returns when its work is done, and throws a LifetestError if it fails. */
export class Session {
  #module;
  #options;
  #number = ++sessionCount;
  #handle;
  /** What a callback threw. It is thrown again once the C code has returned. @type {unknown[]} */
  #thrown = [];

  /** @param {any} module as loadModule() gives it @param {SessionOptions} [options] */
  constructor(module, options = {}) {
    this.#module = module;
    this.#options = options;
    this.#handle = this.#invoke("wasm_open", [this.#number, FOLDER, options.maxSeconds ?? 0]);
    if (!this.#handle) throw new LifetestError("no_memory", "lifetest could not start");
    module.sessions.set(this.#number, this);
  }

  /** Frees the handle, and closes the logs that it holds. */
  close() {
    this.#module._lifetest_close(this.#handle);
    this.#module.sessions.delete(this.#number);
    this.#handle = 0;
  }

  /** Stops the call that is running. There is only one thread, so this is for the callbacks to call. */
  cancel() {
    this.#module._lifetest_cancel(this.#handle);
  }

  /** @returns {string} */
  get version() {
    return this.#textAt(this.#module._lifetest_version());
  }

  /** Sets a value for param(). @param {string} name @param {string | number | number[]} value */
  set(name, value) {
    if (Array.isArray(value)) this.#perform("set_times", name, Float64Array.from(value), value.length);
    else this.#perform(typeof value === "number" ? "set_number" : "set_string", name, value);
  }

  /** @param {string} path */
  loadFile(path) {
    this.#perform("load_file", path);
  }

  /** @param {string} code @param {string} [name] stands for the file in messages */
  loadString(code, name) {
    this.#perform("load_string", code, name);
  }

  /** @param {string} name */
  selectPlan(name) {
    this.#perform("select_plan", name);
  }

  /** Runs the next step. @returns {string | undefined} its name, unless no step was left */
  step() {
    return this.#askText("step") || undefined;
  }

  run() {
    this.#perform("run");
  }

  /** @param {number} time one more complete life @returns {string} the decision */
  observe(time) {
    return DECISIONS[this.#askWord("observe", time)];
  }

  /** @returns {string} "continue", "accept" or "reject" */
  decision() {
    return DECISIONS[this.#askWord("get_decision")];
  }

  /**
   * Records an event of the current plan's test run, as lifetest_record() does.
   * @param {string} event @param {{ unit?: string, times?: number[], label?: string }} [details]
   * @returns {string} the decision
   */
  record(event, { unit, times = [], label } = {}) {
    const code = EVENTS.indexOf(event);
    if (code < 0) throw new LifetestError("misuse", `there is no event "${event}"`);
    return DECISIONS[this.#askWord("record", code, unit, Float64Array.from(times), times.length, label)];
  }

  /** @param {string} [path] such as "design.risks"; without it, the whole plan @returns {any} */
  json(path) {
    return JSON.parse(this.#askText("get_json", path));
  }

  /** @param {string} format "text", "markdown", "html", "json" or "csv" @returns {string} */
  report(format) {
    return this.#askText("report", format);
  }

  /**
   * Any function, method or field of the language, as docs/embedding.md describes lifetest_call().
   * @param {object} request @param {ArrayLike<number>} [numbers] the list that the request's "$numbers" refer to
   * @returns {any} the answer, in which every "$numbers" and "$number" is replaced by its value
   */
  call(request, numbers = []) {
    return this.#withBlocks([JSON.stringify(request), Float64Array.from(numbers), new Float64Array(3)], (blocks) => {
      const [json, doubles, message] = blocks;
      const answer = message + 3 * WORD;
      this.#module.HEAPU32.set([json, doubles, numbers.length], message / WORD);
      this.#perform("call", message, 0, 0, answer);
      const [text, first] = this.#module.HEAPU32.slice(answer / WORD, answer / WORD + 2);
      return JSON.parse(this.#textAt(text), (_, value) => this.#withNumbers(value, first / DOUBLE));
    });
  }

  /** A request of the page, which stdlib/lifetest/cli/page/ answers. @param {object} request @returns {any} */
  servePage(request) {
    return JSON.parse(this.#askText("serve_page", JSON.stringify(request)));
  }

  /** host.c calls this. @param {number} start @param {number} length */
  receiveOutput(start, length) {
    this.#callBack(() => this.#options.onOutput?.(this.#textAt(start, start + length)));
  }

  /** host.c calls this. @param {number} fraction negative if it is unknown */
  receiveProgress(fraction) {
    this.#callBack(() => this.#options.onProgress?.(fraction < 0 ? undefined : fraction));
  }

  /** An exception that passed through the C code would leave the handle busy for ever. @param {() => void} action */
  #callBack(action) {
    try {
      action();
    } catch (failure) {
      this.#thrown.push(failure);
      this.cancel();
    }
  }

  /** @param {any} value @param {number} base the index of the message's first double in the memory @returns {any} */
  #withNumbers(value, base) {
    if (value?.$number) return Number(value.$number.replace("inf", "Infinity"));
    if (!value?.$numbers) return value;
    const [first, count] = value.$numbers;
    return Array.from(this.#module.HEAPF64.subarray(base + first, base + first + count));
  }

  /** @param {number} start @param {number} [end] by default, the zero that ends the text @returns {string} */
  #textAt(start, end = this.#module.HEAPU8.indexOf(0, start)) {
    return start ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(this.#module.HEAPU8.subarray(start, end)) : "";
  }

  /**
   * Copies strings and arrays into the module's memory for as long as `action` runs, which gets their addresses.
   * @template T @param {Argument[]} values @param {(numbers: number[]) => T} action @returns {T}
   */
  #withBlocks(values, action) {
    /** @type {number[]} */
    const blocks = [];
    /** @param {Argument} value */
    const toNumber = (value) => {
      if (typeof value === "number" || value == null) return value ?? 0;
      if (typeof value === "string" && value.includes("\0")) {
        throw new LifetestError("error", "the text holds a zero character");
      }
      const bytes = typeof value === "string" ? new TextEncoder().encode(value + "\0") : new Uint8Array(value.buffer);
      const block = this.#module._malloc(bytes.length + 1);
      if (!block) throw new LifetestError("no_memory", "not enough memory");
      blocks.push(block);
      this.#module.HEAPU8.set(bytes, block);
      return block;
    };
    try {
      return action(values.map(toNumber));
    } finally {
      for (const block of blocks) this.#module._free(block);
    }
  }

  /** @param {string} name @param {Argument[]} values @returns {number} */
  #invoke(name, values) {
    return this.#withBlocks(values, (numbers) => this.#module["_" + name](...numbers));
  }

  /** Calls lifetest_NAME() on the handle. @param {string} name @param {Argument[]} values */
  #perform(name, ...values) {
    const status = STATUSES[this.#invoke("lifetest_" + name, [this.#handle, ...values])];
    if (this.#thrown.length) throw this.#thrown.splice(0)[0];
    if (status === "ok" || status === "done") return;
    throw new LifetestError(status, this.#textAt(this.#module._lifetest_error(this.#handle)));
  }

  /** For a function whose last argument points to its answer. @param {string} name @param {Argument[]} values */
  #askWord(name, ...values) {
    return this.#withBlocks([new Float64Array(1)], ([answer]) => {
      this.#perform(name, ...values, answer);
      return /** @type {number} */ (this.#module.HEAPU32[answer / WORD]);
    });
  }

  /** @param {string} name @param {Argument[]} values */
  #askText(name, ...values) {
    return this.#textAt(this.#askWord(name, ...values));
  }
}
