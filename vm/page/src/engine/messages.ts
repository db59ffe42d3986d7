// What the page and its workers say to each other. The requests are those of stdlib/lifetest/cli/page/.

export type Bytes = Uint8Array<ArrayBuffer>;
/** The contents of files, by their names. */
export type Files = Map<string, Bytes>;

export interface Request {
  action: string;
  [field: string]: unknown;
}

export interface Job {
  request: Request;
  /** These are written before the request is served. */
  files?: Files;
  /** The request gets a new session and an empty folder, so nothing is left of earlier ones. */
  isFresh?: boolean;
  /** The answer brings back every file in the folder. */
  wantsFiles?: boolean;
}

export interface Failure {
  message: string;
  code?: string;
}

export interface Answer<T> {
  value?: T;
  failure?: Failure;
  notes?: string[];
  files?: Files;
}

export type ToWorker = { module: Bytes } | { job: Job };
export type FromWorker = { output: string } | { progress: number | undefined } | { answer: Answer<unknown> };
