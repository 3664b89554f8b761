import type { LayerId } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';
import { SETTINGS, type Settings } from '../../engine/settings/table';
import { READ_OPTIONS, type ReadOptions } from '../../formats/read-options';

type TableKey =
  `setting${'' | 'Help'}_${keyof Settings}` | `read${'' | 'Help'}_${keyof ReadOptions}` | `layer_${LayerId}`;

/** Braces and angle brackets mean something in ICU. */
export function literal(text: string): string {
  return text.replaceAll("'", "''").replace(/[{}<]+/g, "'$&'");
}

function labelsAndHelp(prefix: string, table: Record<string, { label: string; help: string }>): [string, string][] {
  return Object.entries(table).flatMap(([name, { label, help }]): [string, string][] => [
    [`${prefix}_${name}`, label],
    [`${prefix}Help_${name}`, help],
  ]);
}

const specs = Object.values(LAYER_SPECS);

/** The words in the engine's own tables, under keys that a translation can use. */
export const TABLE_MESSAGES = Object.fromEntries(
  [
    ...labelsAndHelp('setting', SETTINGS),
    ...labelsAndHelp('read', READ_OPTIONS),
    ...specs.map(({ id, title }) => [`layer_${id}`, title]),
    ...specs.flatMap(({ fields }) => fields.map(({ name, alias }) => [`field_${name}`, alias])),
  ].map(([key, text]) => [key, literal(text)]),
) as Record<TableKey, string>;
