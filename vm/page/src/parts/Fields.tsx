// Draws the controls that stdlib/lifetest/cli/page/controls.lua describes. It knows no field by name.
import { useId, useState } from "preact/hooks";

export type Values = Record<string, string>;

export interface Control {
  kind:
    | "number"
    | "range"
    | "numbers"
    | "text"
    | "word"
    | "choice"
    | "several"
    | "record"
    | "rows"
    | "call"
    | "file"
    | "code";
  path: string;
  label: string;
  help?: string;
  required?: boolean;
  placeholder?: string;
  suffix?: string;
  /** The control is shown only for these values of the form's `goal`. */
  goals?: string[];
  options?: { value: string; label: string; controls?: Control[] }[];
  controls?: Control[];
  rows?: Control[][];
}

export interface Group {
  title: string;
  controls: Control[];
  is_folded?: boolean;
}

interface Filling {
  values: Values;
  onChange: (values: Values) => void;
}

type ControlProps = Filling & { control: Control; id: string };

/** Help from a declaration marks names with backquotes. */
export function Help({ text }: { text: string }) {
  return <>{text.split("`").map((part, i) => (i % 2 ? <em key={part}>{part.replaceAll("_", " ")}</em> : part))}</>;
}

function Box({ control, values, onChange, id, isHighEnd }: ControlProps & { isHighEnd?: boolean }) {
  const path = isHighEnd ? `${control.path}.high` : control.path;
  const suffix = control.suffix === "time_unit" ? values.time_unit : control.suffix;
  return (
    <span class="box">
      <input
        id={isHighEnd ? undefined : id}
        aria-label={isHighEnd ? `${control.label}, high end` : undefined}
        aria-describedby={`${id}-help`}
        class={control.kind === "code" ? "code" : ""}
        spellcheck={false}
        value={values[path] ?? ""}
        placeholder={isHighEnd ? "optional" : control.placeholder}
        onInput={(event) => onChange({ ...values, [path]: event.currentTarget.value })}
      />
      {suffix && <span class="suffix">{suffix}</span>}
    </span>
  );
}

function Choice({ control, values, onChange, id }: ControlProps) {
  // Another choice has other fields, so those of the last one are cleared.
  const others = Object.entries(values).filter(([path]) => !path.startsWith(`${control.path}.`));
  return (
    <select
      id={id}
      aria-describedby={`${id}-help`}
      value={values[control.path] ?? ""}
      onChange={(event) => onChange({ ...Object.fromEntries(others), [control.path]: event.currentTarget.value })}
    >
      <option value="">{control.placeholder ? `${control.placeholder} (default)` : "—"}</option>
      {control.options?.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

function Ticks({ control, values, onChange, options }: ControlProps & { options: NonNullable<Control["options"]> }) {
  const chosen = (values[control.path] ?? "").split(" ").filter(Boolean);
  function toggle(value: string) {
    const next = chosen.includes(value) ? chosen.filter((each) => each !== value) : [...chosen, value];
    onChange({ ...values, [control.path]: next.join(" ") });
  }
  return (
    <div class="ticks">
      {options.map(({ value, label }) => (
        <label key={value}>
          <input type="checkbox" checked={chosen.includes(value)} onChange={() => toggle(value)} /> {label}
        </label>
      ))}
    </div>
  );
}

function FileInputs(props: ControlProps) {
  const { control, values } = props;
  return (
    <>
      {control.required ? (
        <p class="help">From the file that is open.</p>
      ) : (
        <Ticks {...props} options={[{ value: "yes", label: "Use the file that is open" }]} />
      )}
      {(control.required || values[control.path]) && (
        <details>
          <summary>How its columns are read</summary>
          <Controls {...props} controls={control.controls ?? []} />
        </details>
      )}
    </>
  );
}

/** Shows the rows that are filled in, and a button that adds another. */
function Rows(props: ControlProps) {
  const rows = props.control.rows ?? [];
  const [added, setAdded] = useState(props.control.required ? 1 : 0);
  const count = Math.max(added, 1 + rows.findLastIndex((row) => row.some((cell) => props.values[cell.path])));
  return (
    <>
      {rows.slice(0, count).map((row) => (
        <Controls key={row[0].path} {...props} controls={row} />
      ))}
      {count < rows.length && (
        <button type="button" class="link" onClick={() => setAdded(count + 1)}>
          Add {count > 0 ? "another" : "one"}
        </button>
      )}
    </>
  );
}

function Inputs(props: ControlProps) {
  const { control, values } = props;
  switch (control.kind) {
    case "range":
      return (
        <span class="range">
          <Box {...props} /> to <Box {...props} isHighEnd />
        </span>
      );
    case "choice":
      return <Choice {...props} />;
    case "several":
      return <Ticks {...props} options={control.options ?? []} />;
    case "record":
      return <Controls {...props} controls={control.controls ?? []} />;
    case "rows":
      return <Rows {...props} />;
    case "call": {
      const inner = control.options?.find((option) => option.value === values[control.path])?.controls;
      return (
        <>
          <Choice {...props} />
          {inner && <Controls {...props} controls={inner} />}
        </>
      );
    }
    case "file":
      return <FileInputs {...props} />;
    default:
      return <Box {...props} />;
  }
}

function Field(props: Filling & { control: Control }) {
  const { control } = props;
  const id = useId();
  const help = control.help && (
    <p class="help" id={`${id}-help`}>
      <Help text={control.help} />
    </p>
  );
  if (["several", "record", "rows", "file"].includes(control.kind)) {
    return (
      <fieldset class="field whole nested">
        <legend>{control.label}</legend>
        {help}
        <Inputs {...props} id={id} />
      </fieldset>
    );
  }
  const isWide = ["range", "call", "code"].includes(control.kind) || (control.help ?? "").length > 75;
  return (
    <div class={`field ${control.kind === "call" ? "call" : ""} ${isWide ? "whole" : ""}`}>
      <label for={id}>{control.label}</label>
      <Inputs {...props} id={id} />
      {help}
    </div>
  );
}

export function Controls({ controls, values, onChange }: Filling & { controls: Control[] }) {
  return (
    <div class="fields">
      {controls
        .filter((control) => control.goals?.includes(values.goal) ?? true)
        .map((control) => (
          <Field key={control.path} control={control} values={values} onChange={onChange} />
        ))}
    </div>
  );
}

export function Groups({ groups, values, onChange }: Filling & { groups: Group[] }) {
  return (
    <>
      {groups.map(({ title, controls, is_folded }) => {
        const fields = <Controls controls={controls} values={values} onChange={onChange} />;
        const filled = controls.filter((control) => values[control.path]).length;
        return is_folded ? (
          <details key={title} class="group">
            <summary>
              {title} {filled > 0 && <span class="badge">{filled} set</span>}
            </summary>
            {fields}
          </details>
        ) : (
          <div key={title} class="group">
            {title && <h3>{title}</h3>}
            {fields}
          </div>
        );
      })}
    </>
  );
}
