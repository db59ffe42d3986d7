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
