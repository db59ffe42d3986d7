// The language advises a setting by its flag, as in "--set shape=2". The page has no command line, so it puts the boxes
// of those settings beside the advice.
import { Controls, type Group, type Values } from "../parts/Fields";
import { Form } from "../parts/widgets";

interface Props {
  /** The report or the error in which flags may stand. */
  text: string;
  groups: Group[];
  values: Values;
  onChange: (values: Values) => void;
  onSubmit: () => void;
}

export function Advice({ text, groups, values, onChange, onSubmit }: Props) {
  const flags = new Set(Array.from(text.matchAll(/--set\s(\w+)/g), (match) => match[1]));
  const controls = groups
    .flatMap((group) => group.controls)
    .filter((control) => flags.has(control.path))
    .map((control) => ({ ...control, help: `Where the text says --set ${control.path}, enter the value here.` }));
  if (controls.length === 0) return null;
  return (
    <Form class="card advice" onSubmit={onSubmit}>
      <Controls controls={controls} values={values} onChange={onChange} />
      <button type="submit">Apply</button>
    </Form>
  );
}
