// The language advises a setting by its flag, as in "--set shape=2". The page has no command line, so it puts the boxes
// of those settings beside the advice.
import { type Control, Controls, type Group, type Values } from "../parts/Fields";
import { Form } from "../parts/widgets";

interface Props {
  /** The report or the error in which flags may stand. */
  text: string;
  groups: Group[];
  values: Values;
  onChange: (values: Values) => void;
  onSubmit: () => void;
}

function plainControl(name: string): Control {
  return { kind: "text", path: name, label: name[0].toUpperCase() + name.slice(1).replaceAll("_", " ") };
}

export function Advice({ text, groups, values, onChange, onSubmit }: Props) {
  const flags = new Set(Array.from(text.matchAll(/--set\s(\w+)/g), (match) => match[1]));
  const known = new Map(groups.flatMap((group) => group.controls).map((control) => [control.path, control]));
  // A setting that the form lacks, such as the threshold of a file of measurements, keeps its box here once it is set.
  const names = new Set([...flags, ...Object.keys(values).filter((name) => !known.has(name))]);
  const controls = [...names].map((name) => ({
    ...(known.get(name) ?? plainControl(name)),
    help: flags.has(name) ? `Where the text says --set ${name}, enter the value here.` : undefined,
  }));
  if (controls.length === 0) return null;
  return (
    <Form class="card advice" onSubmit={onSubmit}>
      <Controls controls={controls} values={values} onChange={onChange} />
      <button type="submit">Apply</button>
    </Form>
  );
}
