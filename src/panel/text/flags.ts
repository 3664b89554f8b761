import { SETTINGS } from '../../engine/settings/table';
import { READ_OPTIONS } from '../../formats/read-options';

const LABEL_OF_FLAG = new Map([
  ...Object.entries(SETTINGS).map(([name, { flag }]) => [flag, `setting_${name}`] as const),
  ...Object.entries(READ_OPTIONS).map(([name, { flag }]) => [flag, `read_${name}`] as const),
  ['route', 'lineRole_route'],
  ['roads', 'lineRole_roads'],
]);

/** A flag in brackets only repeats a name, and goes. A flag on its own becomes the label of its control. */
export function withoutFlags(message: string, say: (key: string) => string): string {
  return message
    .replace(/ \((\w+, )?--[\w-]+[^()]*\)/g, '')
    .replace(/(?<= )--([a-z][\w-]*)/g, (whole, flag: string) => {
      const key = LABEL_OF_FLAG.get(flag);
      return key ? `“${say(key)}”` : whole;
    });
}

/** The reading options that a message tells the user to set. */
export function optionsNamedIn(message: string): string[] {
  const flags = new Set<string>(message.match(/(?<=--)[\w-]+/g));
  return Object.entries(READ_OPTIONS).flatMap(([name, { flag }]) => (flags.has(flag) ? [name] : []));
}
