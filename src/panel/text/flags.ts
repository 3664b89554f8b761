// The engine's messages also serve the command line. Here its flags become the names of the panel's controls.
import { SETTINGS } from '../../engine/settings/table';
import { COLUMN_ROLES, READ_OPTIONS, type ColumnRole } from '../../formats/read-options';
import { INPUT_MESSAGES } from './input-messages';
import { sentencesOf } from './sentences';

const labelsByFlag = (table: Record<string, { flag: string; label: string }>): Map<string, string> =>
  new Map(Object.values(table).map(({ flag, label }) => [flag, label]));
const SETTING_LABELS = labelsByFlag(SETTINGS);
const READ_LABELS = labelsByFlag(READ_OPTIONS);
const { underAdvanced, noField } = INPUT_MESSAGES;

const COLUMNS_FLAG = `(--${READ_OPTIONS.columns.flag})`;
const ROLE_PATTERN = `\\b(${COLUMN_ROLES.join('|')})=`;

/** The one flag takes `ROLE=NAME`, where the panel has a list of columns for each role. */
function withColumnLists(sentence: string): string {
  const flag = `“${READ_OPTIONS.columns.label}” ${COLUMNS_FLAG}`;
  const onlyNames = sentence.includes(`with ${flag}`);
  return sentence
    .replace(`${flag}, as in `, '')
    .replace(`${flag} as `, '')
    .replace(`${flag} `, '')
    .replace(new RegExp(`(?:\\bto )?${ROLE_PATTERN}(NAME\\b)?`, 'g'), (_, role: ColumnRole, name?: string) => {
      const label = `“${INPUT_MESSAGES[`column_${role}`]}”`;
      return onlyNames ? label : `${label} to ${name ? 'its column' : ''}`;
    })
    .replace(/” to (?=\.?$| )/g, `” to ${noField}`);
}

function withControls(sentence: string): string {
  return sentence
    .replace(/ \((?:\w+, )?--([\w-]+)[^()]*\)/g, (_, flag: string, at: number) => {
      // A flag in brackets mostly repeats a name. A setting's control is out of sight, so its place is given.
      const label = SETTING_LABELS.get(flag);
      if (!label) return '';
      const isNamed = sentence.slice(0, at).replace(/”$/, '').toLowerCase().endsWith(label.toLowerCase());
      return isNamed ? ` (${underAdvanced})` : ` (“${label}”, ${underAdvanced})`;
    })
    .replace(/(?<=^| )--([a-z][\w-]*)/g, (whole, flag: string, at: number, all: string) => {
      const label = SETTING_LABELS.get(flag) ?? READ_LABELS.get(flag);
      if (!label) return whole;
      const isLast = !all.includes(' --', at);
      return SETTING_LABELS.has(flag) && isLast ? `“${label}” (${underAdvanced})` : `“${label}”`;
    });
}

/** In English. A sentence that begins "On the command line" is left out. */
export function withoutFlags(message: string): string {
  return sentencesOf(message)
    .filter((sentence) => !sentence.startsWith('On the command line'))
    .map((sentence) => withControls(sentence.includes(COLUMNS_FLAG) ? withColumnLists(sentence) : sentence))
    .join(' ');
}

/** The reading options and the columns that a message tells the user to set. */
export function correctionsNamedIn(message: string): string[] {
  const flags = new Set<string>(message.match(/(?<=--)[\w-]+/g));
  const options = Object.entries(READ_OPTIONS).flatMap(([name, { flag }]) => (flags.has(flag) ? [name] : []));
  const roles = Array.from(message.matchAll(new RegExp(ROLE_PATTERN, 'g')), ([, role]) => role);
  return options.flatMap((name) => (name === 'columns' ? [...new Set(roles)] : name));
}
