import { controlsIn, isControl, type Control, type Message } from '../../engine/message';

const KEY_PREFIXES = { setting: 'setting', read: 'read', column: 'column', input: 'role' } as const;

/** The words around a control's name, in one language. */
export interface ControlWords {
  label(control: Control): string;
  underAdvanced: string;
}

export function labelKeyOf({ kind, name }: Control): string {
  return `${KEY_PREFIXES[kind]}_${name}`;
}

/** The words for the control in one slot of a sentence. A setting is out of sight, so the last says where they are. */
export function controlInPanel({ template, values }: Message, slot: number, words: ControlWords): string {
  const control = values[slot] as Control;
  const name = `“${words.label(control)}”`;
  if (control.kind !== 'setting') return control.aside ? '' : name;
  if (control.aside) {
    const before = template.slice(0, template.indexOf(`{${slot}}`)).trimEnd();
    const isNamed = before === '' || before.toLowerCase().endsWith(control.label.toLowerCase());
    return isNamed ? `(${words.underAdvanced})` : `(${name}, ${words.underAdvanced})`;
  }
  const isLast = !values.slice(slot + 1).some((later) => isControl(later) && later.kind === 'setting');
  return isLast ? `${name} (${words.underAdvanced})` : name;
}

/** The reading options and the column roles that a message tells the user to set. */
export function correctionsIn(message: Message | undefined): string[] {
  return controlsIn(message).flatMap(({ kind, name }) =>
    kind === 'column' || (kind === 'read' && name !== 'columns') ? name : [],
  );
}
