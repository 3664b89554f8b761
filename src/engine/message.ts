/** Something that the user can set. The command line shows it as a flag, and the panel as its control. */
export interface Control {
  kind: 'setting' | 'read' | 'column' | 'input';
  /** Its key among the settings, the reading options, the column roles or the inputs. */
  name: string;
  /** In English. */
  label: string;
  /** Without the dashes. */
  flag: string;
  /** Shown after the words that already name it, as in "Give a route (--route)". The panel needs no such aside. */
  aside?: boolean;
}

/** Words that differ between the hosts. A host that has none says nothing. */
export interface ByHost {
  commandLine?: Message;
  panel?: Message;
}

/** A string is the user's own text, such as a column's name, and is never translated. */
export type MessageValue = string | number | Message | Control | ByHost;

/** What OMMGPS has to say, as plain data. The English template, with slots such as {0}, is a translation's key. */
export interface Message {
  template: string;
  values: MessageValue[];
}

/** Makes a message of a template literal: msg`There is no column "${name}".` */
export function msg(words: TemplateStringsArray, ...values: MessageValue[]): Message {
  return { template: words.reduce((template, after, i) => `${template}{${i - 1}}${after}`), values };
}

/** Several sentences, or the items of a list. Absent ones are left out. */
export function joined(parts: (MessageValue | undefined | false)[], separator = ' '): Message {
  const values = parts.filter((part): part is MessageValue => part !== undefined && part !== false && part !== '');
  return { template: values.map((_, i) => `{${i}}`).join(separator), values };
}

export function aside(control: Control): Control {
  return { ...control, aside: true };
}

function controlInEnglish({ kind, name, label, flag, aside }: Control): string {
  const typed = kind === 'column' ? `--${flag} ${name}=NAME` : `--${flag}`;
  if (aside) return `(${typed})`;
  return kind === 'read' || kind === 'column' ? `“${label}” (${typed})` : typed;
}

/** As the command line and the library give it. */
export function inEnglish(value: MessageValue): string {
  if (typeof value !== 'object') return String(value);
  if ('kind' in value) return controlInEnglish(value);
  if (!('template' in value)) return value.commandLine ? inEnglish(value.commandLine) : '';
  return value.template.replace(/\{(\d+)\}/g, (_, slot: string) => inEnglish(value.values[Number(slot)])).trim();
}
