import { OmmgpsError } from '../../errors';
import type { LineSet } from '../../features';
import type { Notify } from '../../notices';

/** In order of preference, compared without case or punctuation. */
const ID_NAMES = [
  'roadid',
  'id',
  'shapeid',
  'linkid',
  'edgeid',
  'segmentid',
  'osmid',
  'wayid',
  'objectid',
  'fid',
  'gid',
];

export const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export function fieldNames(lines: LineSet): string[] {
  const names = new Set<string>();
  for (const { properties } of lines.features) for (const name in properties) names.add(name);
  return [...names];
}

/** The layer's own spelling of a field that the user named. */
export function requireField(lines: LineSet, wanted: string, flag: string): string {
  const names = fieldNames(lines);
  const name = names.includes(wanted) ? wanted : names.find((each) => each.toLowerCase() === wanted.toLowerCase());
  if (name !== undefined) return name;
  const remedy = names.length > 0 ? `Its fields are ${names.join(', ')}.` : `It has no fields, so leave out --${flag}.`;
  throw new OmmgpsError('missing-column', `The layer has no field "${wanted}" (--${flag}).`, remedy, {
    file: lines.name,
  });
}

/** One id a feature: from the named field, or one with a usual name, or else the feature's number from 1. */
export function roadIdsOf(lines: LineSet, idField: string, notify: Notify): string[] {
  const field = idField ? requireField(lines, idField, 'road-id') : usualIdField(lines);
  if (!idField && lines.features.length > 1) {
    const origin = field === undefined ? 'the feature’s number, from 1' : `the field "${field}"`;
    const message = `road_id is ${origin}. Choose another with --road-id.`;
    notify({ level: 'assumption', code: 'road-id', message, file: lines.name });
  }
  return lines.features.map(({ properties }, i) => String((field === undefined ? null : properties[field]) ?? i + 1));
}

function usualIdField(lines: LineSet): string | undefined {
  const byPlainName = new Map(fieldNames(lines).map((name) => [plainName(name), name]));
  return ID_NAMES.map((name) => byPlainName.get(name)).find((name) => name !== undefined);
}
