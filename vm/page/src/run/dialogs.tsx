// The dialogs in which an event gets its details.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Dialog, Notice } from "../parts/widgets";
import type { Recorder, Status, TestEvent, Unit } from "./status";

export interface DialogProps {
  status: Status;
  record: Recorder;
  onClose: () => void;
}

interface BoxProps {
  label: string;
  value: string;
  suffix?: string;
  isOptional?: boolean;
  onInput: (value: string) => void;
}

export function Box({ label, value, suffix, isOptional, onInput }: BoxProps) {
  return (
    <label class="field">
      {label}
      <span class="box">
        <input
          aria-label={label}
          required={!isOptional}
          value={value}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
        {suffix && <span class="suffix">{suffix}</span>}
      </span>
    </label>
  );
}

/** It stays open, with what was typed, if the events are refused. */
function EventDialog(props: DialogProps & { title: string; events: TestEvent[]; children: ComponentChildren }) {
  const [refusal, setRefusal] = useState<string>();
  async function submit() {
    const reason = await props.record(props.events);
    if (reason) setRefusal(reason);
    else props.onClose();
  }
  return (
    <Dialog title={props.title} action="Record" onSubmit={submit} onClose={props.onClose}>
      {props.children}
      {refusal && <Notice tone="error">{refusal}</Notice>}
    </Dialog>
  );
}

/** The first names of the form U1, U2 and so on that no unit has yet. */
export function freeNames(status: Status, count: number): string[] {
  const names: string[] = [];
  for (let number = status.units.length + 1; names.length < count; number++) {
    if (!status.units.some((unit) => unit.name === `U${number}`)) names.push(`U${number}`);
  }
  return names;
}

export function StartDialog(props: DialogProps & { count: number }) {
  const { status } = props;
  const groupOf = (i: number) => status.to_start_groups?.[i] ?? status.groups?.[0];
  const [units, setUnits] = useState(freeNames(status, props.count).map((unit, i) => ({ unit, group: groupOf(i) })));
  const change = (i: number, fields: object) => setUnits(units.with(i, { ...units[i], ...fields }));
  const events = units
    .filter(({ unit }) => unit.trim())
    .map(({ unit, group }): TestEvent => ({ event: "start", unit: unit.trim(), group }));
  return (
    <EventDialog {...props} title="Start new units" events={events}>
      <p class="muted">
        Give each unit its serial number, or keep these names. A box that is left empty starts no unit.
      </p>
      <div class="fields">
        {units.map(({ unit, group }, i) => (
          <div key={i}>
            <Box label={`Unit ${i + 1}`} isOptional value={unit} onInput={(unit) => change(i, { unit })} />
            {status.groups && (
              <select
                aria-label={`Group of unit ${i + 1}`}
                value={group}
                onChange={(event) => change(i, { group: event.currentTarget.value })}
              >
                {status.groups.map((name) => (
                  <option key={name}>{name}</option>
                ))}
              </select>
            )}
          </div>
        ))}
      </div>
    </EventDialog>
  );
}

const WAYS = {
  found: "I found it failed. It happened at some time since the visit before.",
  now: "It failed just now, at its present age.",
  age: "I know its age at failure.",
  between: "It failed between two ages.",
};

export function FailureDialog(props: DialogProps & { unit: Unit }) {
  const { status, unit } = props;
  const [way, setWay] = useState(status.is_inspected ? "found" : "now");
  const [[time, to], setAges] = useState(["", ""]);
  const [mode, setMode] = useState("");
  const hasAge = way === "age" || way === "between";
  const event: TestEvent = {
    event: way === "found" ? "found" : "failed",
    unit: unit.name,
    time: hasAge ? time.trim() : undefined,
    to: way === "between" ? to.trim() : undefined,
    mode: mode.trim() || undefined,
  };
  // On a rig that is only inspected, a failure without an age always means one since the last visit.
  const ways = Object.entries(WAYS).filter(([value]) => value !== "now" || !status.is_inspected);
  const suffix = status.time_unit;
  return (
    <EventDialog {...props} title={`${unit.name} failed`} events={[event]}>
      <p class="muted">Its age in the log is {unit.age}. If more time has passed, cancel and record that time first.</p>
      <div class="ticks column">
        {ways.map(([value, label]) => (
          <label key={value}>
            <input type="radio" name="way" checked={way === value} onChange={() => setWay(value)} /> {label}
          </label>
        ))}
      </div>
      <div class="fields">
        {hasAge && (
          <Box
            label={way === "age" ? "Age at failure" : "Last seen running at"}
            suffix={suffix}
            value={time}
            onInput={(typed) => setAges([typed, to])}
          />
        )}
        {way === "between" && (
          <Box label="Found failed at" suffix={suffix} value={to} onInput={(typed) => setAges([time, typed])} />
        )}
      </div>
      <Box label="How it failed (optional)" isOptional value={mode} onInput={setMode} />
    </EventDialog>
  );
}

export function WithdrawDialog(props: DialogProps & { unit: Unit }) {
  const { status, unit } = props;
  const [time, setTime] = useState("");
  const events: TestEvent[] = [{ event: "withdraw", unit: unit.name, time: time.trim() || undefined }];
  return (
    <EventDialog {...props} title={`Take ${unit.name} off without a failure`} events={events}>
      {!status.to_withdraw.includes(unit.name) && (
        <Notice tone="warning">
          The protocol does not ask for this now, so the report may list it as a departure.
        </Notice>
      )}
      <Box
        label={`Its age, if that is not ${unit.age}`}
        isOptional
        suffix={status.time_unit}
        value={time}
        onInput={setTime}
      />
    </EventDialog>
  );
}

export function CounterDialog(props: DialogProps & { unit: Unit }) {
  const { status, unit } = props;
  const [time, setTime] = useState("");
  const events: TestEvent[] = [{ event: "running", unit: unit.name, time: time.trim() }];
  return (
    <EventDialog {...props} title={`${unit.name} is still running`} events={events}>
      <Box label="Its own counter reads" suffix={status.time_unit} value={time} onInput={setTime} />
    </EventDialog>
  );
}
