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
  /** The command line gives a setting's label too, as it always does for a reading option. */
  labelled?: boolean;
}

/** A number of things, shown with its thousands grouped. */
export interface Count {
  count: number;
}

/** Words that differ between the hosts. A host that has none says nothing. */
export interface ByHost {
  commandLine?: Message;
  panel?: Message;
}

/** A string is the user's own text, such as a column's name, and is never translated. */
export type MessageValue = string | number | Count | Message | Control | ByHost;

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

/** "a, b and c", or "a, b or c". */
export function listed(items: MessageValue[], conjunction: 'and' | 'or' = 'and'): Message {
  if (items.length < 2) return joined(items);
  const [first, last] = [joined(items.slice(0, -1), ', '), items[items.length - 1]];
  return conjunction === 'and' ? msg`${first} and ${last}` : msg`${first} or ${last}`;
}

/** "1 trip", "12,000 rows". The nouns must be literals, so that the translator's template can list them. */
export function countOf(count: number, one: string, many = `${one}s`): Message {
  return { template: `{0} ${count === 1 ? one : many}`, values: [{ count }] };
}

export function labelled(control: Control): Control {
  return { ...control, labelled: true };
}

export function aside(control: Control): Control {
  return { ...control, aside: true };
}

export function isControl(value: MessageValue): value is Control {
  return typeof value === 'object' && 'kind' in value;
}

/** The controls that a message names in one host. */
export function controlsIn(value: MessageValue | undefined, host: keyof ByHost = 'panel'): Control[] {
  if (typeof value !== 'object' || 'count' in value) return [];
  if (isControl(value)) return [value];
  return 'template' in value ? value.values.flatMap((one) => controlsIn(one, host)) : controlsIn(value[host], host);
}

function controlInEnglish({ kind, name, label, flag, aside, labelled }: Control): string {
  const typed = kind === 'column' ? `--${flag} ${name}=NAME` : `--${flag}`;
  if (aside) return `(${typed})`;
  return labelled || kind === 'read' || kind === 'column' ? `“${label}” (${typed})` : typed;
}

/** As the command line and the library give it. */
export function inEnglish(value: MessageValue): string {
  if (typeof value !== 'object') return String(value);
  // Grouped by hand, since `Intl` takes 15 ms to start.
  if ('count' in value) return String(value.count).replace(/\B(?=(\d{3})+$)/g, ',');
  if ('kind' in value) return controlInEnglish(value);
  if (!('template' in value)) return value.commandLine ? inEnglish(value.commandLine) : '';
  return filled(value.template, value.values.map(inEnglish));
}

/** Puts words in a template's slots. A slot that stays empty takes a space with it. */
export function filled(template: string, words: string[]): string {
  const text = template
    .replace(/ \{(\d+)\}(?=[ .,;:)]|$)/g, (spaced, slot: string) => (words[Number(slot)] ? spaced : ''))
    .replace(/\{(\d+)\}/g, (_, slot: string) => words[Number(slot)]);
  return template.startsWith(' ') ? text : text.trimStart();
}
