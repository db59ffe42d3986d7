// What the four places share, and how one hands work to another.
import { createContext } from "preact";
import type { Bytes, Files } from "../engine/messages";

export type PlaceName = "analyse" | "plan" | "run" | "script";

/** Options of read_data. Lua has no empty table of its own kind, so none arrives as an empty list. */
export type Reading = Record<string, unknown> | [];

export interface DataFile {
  name: string;
  bytes: Bytes;
  reading: Reading;
  isExample?: boolean;
}

export interface Analysis {
  name: string;
  label: string;
  chapter: string;
  takes_data?: boolean;
  needs_data?: boolean;
  reads_lives?: boolean;
}

export interface Workspace {
  place: PlaceName;
  analyses: Analysis[];
  data: DataFile;
  setData: (data: DataFile) => void;
  /** Shows a script in the editor. */
  openScript: (script: string) => void;
  /** Opens a test under "Run a test", from its plan, its log or both. */
  openTest: (files: Files) => void;
}

export const WorkspaceContext = createContext(undefined as unknown as Workspace);

export const filesOf = (data: DataFile): Files => new Map([[data.name, data.bytes]]);
