import { OmmgpsError } from '../../errors';
import type { Cell, LineSet, Properties } from '../../features';
import { aside, msg } from '../../message';
import { notice, type Notify } from '../../notices';
import type { NetworkSettings } from '../../settings/network';
import { settingControl } from '../../settings/table';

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
export function requireField(lines: LineSet, wanted: string, setting: keyof NetworkSettings): string {
  const names = fieldNames(lines);
  const name = names.includes(wanted) ? wanted : names.find((each) => each.toLowerCase() === wanted.toLowerCase());
  if (name !== undefined) return name;
  const control = settingControl(setting);
  const problem = msg`The layer has no field "${wanted}" ${aside(control)}.`;
  const remedy =
    names.length > 0 ? msg`Its fields are ${names.join(', ')}.` : msg`It has no fields, so leave out ${control}.`;
  throw new OmmgpsError('missing-column', problem, remedy, { file: lines.name });
}

/** One id a feature: from the named field, or one with a usual name, or else the feature's number from 1. */
export function roadIdsOf(lines: LineSet, idField: string, notify: Notify): string[] {
  const field = idField ? requireField(lines, idField, 'roadIdField') : usualIdField(lines);
  // A field with the name of an id and a value of its own on every line is one.
  const isProved =
    field !== undefined &&
    new Set(lines.features.map(({ properties }) => properties[field])).size === lines.features.length;
  if (!idField && !isProved && lines.features.length > 1) {
    const origin = field === undefined ? msg`the feature’s number, from 1` : msg`the field "${field}"`;
    const text = msg`road_id is ${origin}. Choose another with ${settingControl('roadIdField')}.`;
    notify(notice('assumption', 'road-id', text, { file: lines.name }));
  }
  return lines.features.map(({ properties }, i) => String((field === undefined ? null : properties[field]) ?? i + 1));
}

function usualIdField(lines: LineSet): string | undefined {
  const byPlainName = new Map(fieldNames(lines).map((name) => [plainName(name), name]));
  return ID_NAMES.map((name) => byPlainName.get(name)).find((name) => name !== undefined);
}

export function splitList(text: string): string[] {
  return text
    .split(',')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** For each feature, a code for the level of its start and of its end. Empty, 0 and "no" are all the ground, code 0. */
export function levelsOf(lines: LineSet, levelField: string): Int32Array {
  const levels = new Int32Array(2 * lines.features.length);
  const fields = splitList(levelField).map((name) => requireField(lines, name, 'levelField'));
  if (fields.length === 0) return levels;
  const codes = new Map(['', '0', 'no', 'n', 'false', 'f'].map((ground) => [ground, 0]));
  const codeOf = (cell: Cell | undefined): number => {
    const value = plainValue(cell);
    const code = codes.get(value) ?? codes.size;
    codes.set(value, code);
    return code;
  };
  for (const [i, { properties }] of lines.features.entries()) {
    levels[2 * i] = codeOf(properties[fields[0]]);
    levels[2 * i + 1] = codeOf(properties[fields[fields.length - 1]]);
  }
  return levels;
}

/** A cell as lower-case text, with numbers in one spelling, so that "1.0", "+1" and 1 are equal. */
export function plainValue(cell: Cell | undefined): string {
  if (typeof cell === 'number') return String(cell);
  const text = String(cell ?? '').trim();
  return text !== '' && Number.isFinite(Number(text)) ? String(Number(text)) : text.toLowerCase();
}

const ROUTE_NAME_FIELDS = /^(shapeid|(route|rte|line)(id|no|num|number|name|shortname|desc)?|name|title)$/;
const ROUTE_DIRECTION_FIELDS = /^(dirdesc|dir|direction|directionid|headsign|tripheadsign)$/;

/** What to call a route: its id where the layer has ids, or else what its fields say of its name and direction. */
export function routeNameOf(properties: Properties, roadId: string, idField: string): string {
  const valuesOf = (pattern: RegExp): string[] =>
    Object.entries(properties).flatMap(([name, cell]) =>
      pattern.test(plainName(name)) && cell !== null && cell !== '' ? [String(cell)] : [],
    );
  const names = valuesOf(ROUTE_NAME_FIELDS);
  if (idField || names.length === 0 || names.includes(roadId)) return roadId;
  const directions = valuesOf(ROUTE_DIRECTION_FIELDS);
  const inWords = directions.find((value) => Number.isNaN(Number(value)));
  const direction = inWords ?? directions.map((value) => `direction ${value}`)[0];
  return [...new Set(names)].join(' ') + (direction ? `, ${direction}` : '');
}
