import type { Cell, Properties } from '../../engine/features';
import { namedColumns } from '../table/find-column';
import type { Rows } from '../table/rows';
import { sampleCells } from '../table/table';
import { isJsonObject } from '../text/json';

const DEEPEST = 5;

/** Members under dotted names. In a list, each item is named by its own `name`, as in [{name, value, unit}]. */
function addMembers(into: Properties, name: string, json: unknown, depth = 0): Properties {
  if (typeof json === 'number' || typeof json === 'string') into[name] = json;
  if (depth >= DEEPEST) return into;
  if (isJsonObject(json))
    for (const [key, value] of Object.entries(json)) addMembers(into, `${name}.${key}`, value, depth + 1);
  for (const item of Array.isArray(json) ? json.filter(isJsonObject) : []) {
    const title = [item.name, item.key, item.type, item.id].find((cell) => typeof cell === 'string');
    if (title) addMembers(into, `${name}.${title}`, { value: item.value, unit: item.unit ?? item.units }, depth + 1);
  }
  return into;
}

function membersOf(name: string, cell: Cell): Properties {
  try {
    return typeof cell === 'string' && /^\[?\s*\{/.test(cell) ? addMembers({}, name, JSON.parse(cell)) : {};
  } catch {
    return {};
  }
}

/** Trackers keep their sensors as JSON in one cell. Each odometer among them becomes a column, and so does its unit. */
export function withNestedOdometers(rows: Rows, wanted?: string): Rows {
  const added = new Map<string, Cell[]>();
  rows.columns.forEach((cells, column) => {
    const name = rows.names[column];
    const names = [...new Set(sampleCells(cells, 30).flatMap((cell) => Object.keys(membersOf(name, cell))))];
    const odometers = namedColumns({ ...rows, names }, 'odometer')
      .filter(({ fit }) => fit !== 'loose')
      .map(({ column: member }) => names[member])
      .concat(wanted?.startsWith(`${name}.`) ? wanted : []);
    const units = odometers.flatMap((odometer) => names.filter((unit) => unit === odometer.replace(/value$/, 'unit')));
    const lifted = [...odometers, ...units].filter((member) => !rows.names.includes(member));
    if (lifted.length === 0) return;
    for (const member of lifted) added.set(member, []);
    cells.forEach((cell, row) => {
      const members = membersOf(name, cell);
      for (const member of lifted) (added.get(member) ?? [])[row] = members[member] ?? null;
    });
  });
  if (added.size === 0) return rows;
  return { ...rows, names: [...rows.names, ...added.keys()], columns: [...rows.columns, ...added.values()] };
}
