// What examine_data says of a file. docs/reference/life-data.md describes each field.
import type { Reading } from "../parts/workspace";

export interface Column {
  title: string;
  role: string;
  label: string;
  roles: { role: string; label: string; options: Reading }[];
}

export interface DoubtReading {
  text: string;
  options: Reading;
  yields?: string;
  is_taken: boolean;
  needs?: { option: string; prompt: string };
}

export interface Doubt {
  question: string;
  stops?: boolean;
  readings: DoubtReading[];
}

export interface Examination {
  is_read: boolean;
  options: Reading;
  rows: string[][];
  columns: Column[];
  reading?: string;
  yields?: string;
  doubts: Doubt[];
  refusal?: { message: string };
}

/** How the plan of a file of lives reads it. It may use more columns than the reader takes by itself. */
export interface Roles {
  reading: string;
  columns: { role: string; label: string }[];
}

export function withRoles(found: Examination, roles: Roles | undefined): Examination {
  if (!roles) return found;
  const columns = found.columns.map((column, i) => ({ ...column, ...roles.columns[i] }));
  return { ...found, reading: roles.reading, columns };
}
