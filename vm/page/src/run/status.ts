// The state of a test and its events, as stdlib/lifetest/cli/page/run.lua gives and takes them.
import type { Job } from "../engine/messages";
import type { ReportData } from "../parts/Report";
import type { StoredTest } from "./store";

export interface Unit {
  name: string;
  stand?: number;
  is_running: boolean;
  age: string;
  group?: string;
  points?: string;
}

export interface Status {
  decision: "accept" | "reject" | "continue";
  headline: string;
  orders: string;
  risks?: string;
  as_planned: boolean;
  warnings: string[];
  fingerprint: string;
  time_unit?: string;
  is_pass_fail?: boolean;
  is_inspected: boolean;
  stands?: number;
  units: Unit[];
  to_start: number;
  to_start_groups?: string[];
  groups?: string[];
  to_withdraw: string[];
  wait?: string;
  event_count: number;
  last_entry?: { text: string; recorded?: string };
  may_change?: boolean;
  details: ReportData;
  receipt?: string[];
}

export interface TestEvent {
  event: "start" | "advance" | "running" | "failed" | "found" | "passed" | "withdraw" | "undo";
  unit?: string;
  time?: string;
  to?: string;
  mode?: string;
  group?: string;
}

/** Records all the events or none, and gives the reason if it was none. */
export type Recorder = (events: TestEvent[]) => Promise<string | undefined>;

/** The status that was found when a log was opened. A test that has not begun takes seconds to design again. */
export const statusWhenOpened = new Map<string, { length: number; status: Status }>();

/** Each job opens the test afresh from the stored log, so what is shown is always what is kept. */
export function jobFor(test: StoredTest, action: string, events: TestEvent[] = []): Job {
  const files = new Map(test.files);
  if (test.log) files.set(test.logFile, test.log);
  const request = { action, plan_file: test.planFile, log_file: test.logFile, events };
  return { request, files, isFresh: true, wantsFiles: true };
}
