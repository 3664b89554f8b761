import type { Cell } from '../../engine/features';
import type { ReadOptions } from '../read-options';
import { parseCoordinate } from './angles';
import { chosenColumn, findColumn, mostCells, namedColumns, type ColumnMatch } from './find-column';
import { sampledQuantile } from './statistics';
import { sampleCells, type Table } from './table';

export type CoordinateColumns =
  | { position: number }
  | {
      lon: number;
      lat: number;
      lonSide?: number;
      latSide?: number;
      /** `angles` when the names say longitude and latitude, `axes` for X and Y, `content` when there are no names. */
      foundBy: 'angles' | 'axes' | 'content';
    };

const MOST_FINE_COLUMNS = 6;
const WKT_POINT = /^(?:srid=\d+;)?point\s*z?m?\s*\(\s*(\S+)\s+([^\s)]+)/i;
/** As in {"lat": 52.5, "lng": 13.4} and lat=52.5 lon=13.4. */
const KEYED = ['lon|lng|long|longitude', 'lat|latitude'].map(
  (names) => new RegExp(String.raw`\b(?:${names})["']? ?[:=] ?["']?(-?\d+\.\d+)`, 'i'),
);

/** Both coordinates in one cell, in the order written. `xFirst` is set where the notation fixes the order. */
export function splitPosition(cell: Cell): { first: string; second: string; xFirst: boolean } | undefined {
  if (typeof cell !== 'string' || cell.length > 200) return undefined;
  const text = cell.trim();
  const point = WKT_POINT.exec(text);
  if (point) return { first: point[1], second: point[2], xFirst: true };
  const [lon, lat] = KEYED.map((key) => key.exec(text)?.[1]);
  if (lon && lat) return { first: lon, second: lat, xFirst: true };
  // Wialon adds the number of satellites in brackets.
  const inner = text.replace(/ \(\d+\)$/, '').replace(/^[[(]\s*|\s*[\])]$|(?<=[[,] ?)"|"(?=,|\]$)/g, '');
  const parts = [/\s*;\s*/, /,\s+/, /(?<=[NS])\s+(?=\d)|\s+(?=[EW] ?\d)/, /\s+/, /,/]
    .map((separator) => inner.split(separator))
    .find(({ length }) => length === 2 || length === 3);
  if (!parts?.every((part) => /[.,°]/.test(part) || part === parts[2])) return undefined;
  if (parts.some((part) => Number.isNaN(parseCoordinate(part)))) return undefined;
  return { first: parts[0], second: parts[1], xFirst: text.startsWith('[') };
}

/** A column of N and S, or of E and W: the one after its coordinate, or else any with a fitting name. */
function sideColumn(
  table: Table,
  coordinate: number,
  role: 'lonSide' | 'latSide',
  options: ReadOptions,
): number | undefined {
  const chosen = chosenColumn(table, role, options);
  if (chosen !== undefined) return chosen ?? undefined;
  const [cells, name] =
    role === 'latSide'
      ? [/^\s*(n|s|north|south)\s*$/i, /^n.?s\b|lat|hemi/i]
      : [/^\s*(e|w|east|west)\s*$/i, /^e.?w\b|lon|hemi/i];
  const others = table.names.flatMap((each, column) => (name.test(each) ? [column] : []));
  // A compass heading can follow the longitude too.
  const next = /head|dir|course|bear|comp/i.test(table.names[coordinate + 1] ?? 'head') ? [] : [coordinate + 1];
  return [...others, ...next].find((column) => mostCells(table, column, (cell) => cells.test(String(cell))));
}

/** The likes of 0 and -999 stand for no fix, and say nothing. */
const isNoFix = (value: number): boolean => /^(0|-1|-?9{2,}|91|181)$/.test(String(value));

/** The columns that are written as finely as coordinates are. */
function fineColumns(table: Table): number[] {
  const valueOf = (cell: string | number): number => parseCoordinate(cell, table.decimalMark);
  const isFine = (cell: string | number): boolean =>
    /[.,]\d{3}|°/.test(String(cell)) && Math.abs(valueOf(cell)) < 2.1e7;
  return table.names.flatMap((_, column) => {
    const sample = sampleCells(table.columns[column]).filter((cell) => !isNoFix(valueOf(cell)));
    return sample.filter(isFine).length > sample.length / 2 ? [column] : [];
  });
}

/** The pairs of columns that could be coordinates whatever their names, neighbours first. */
export function pairsByContent(table: Table): [number, number][] {
  const fine = fineColumns(table);
  const valuesOf = (column: number): number[] =>
    sampleCells(table.columns[column])
      .map((cell) => parseCoordinate(cell, table.decimalMark))
      .filter((value) => !Number.isNaN(value) && !isNoFix(value));
  const spread = (column: number): number => {
    const sorted = valuesOf(column).sort((a, b) => a - b);
    return sorted[Math.floor(0.9 * sorted.length)] - sorted[Math.floor(0.1 * sorted.length)];
  };
  // Seconds and heights can be written finely too, but they range further than degrees do.
  const neighbours = (columns: number[]): [number, number][] =>
    columns.slice(1).map((second, i) => [columns[i], second]);
  const apart = ([first, second]: [number, number]): number => fine.indexOf(second) - fine.indexOf(first);
  const narrow = fine.filter((column) => spread(column) < 3).slice(0, MOST_FINE_COLUMNS);
  const pairs = narrow.flatMap((first, i) => narrow.slice(i + 1).map((second): [number, number] => [first, second]));
  // A count of days is fine and narrow too, but is no match for a column of degrees.
  const isLarge = (column: number): boolean => Math.abs(valuesOf(column)[0]) > 20_000;
  const unlike = ([first, second]: [number, number]): number => Number(isLarge(first) !== isLarge(second));
  if (pairs.length > 0) return pairs.sort((a, b) => unlike(a) - unlike(b) || apart(a) - apart(b));
  return neighbours(fine).filter(([first, second]) => second === first + 1);
}

/** Names that run their words together, and differ only where one has lat and the other lon: rawlat and rawlng. */
function twinColumns(table: Table): [lon: number, lat: number][] {
  const names = table.names.map((name) => name.toLowerCase());
  return names.flatMap((name, lat): [number, number][] => {
    const twins = ['lon', 'lng', 'long'].map((word) => name.replace(/lat(?!.*lat)/, word));
    const lon = names.findIndex((other) => other !== name && twins.includes(other));
    return lon < 0 ? [] : [[lon, lat]];
  });
}

export function findCoordinateColumns(table: Table, options: ReadOptions): CoordinateColumns | undefined {
  const chosenPosition = chosenColumn(table, 'position', options);
  if (typeof chosenPosition === 'number') return { position: chosenPosition };

  const holdsCoordinates = ({ column }: ColumnMatch): boolean =>
    mostCells(table, column, (cell) => !Number.isNaN(parseCoordinate(cell, table.decimalMark)));
  const isEmpty = ({ column }: ColumnMatch): boolean => sampleCells(table.columns[column], 1).length === 0;
  const holdsPositions = (column: number): boolean =>
    mostCells(table, column, (cell) => splitPosition(cell) !== undefined);
  const withSides = (lon: number, lat: number, foundBy: 'angles' | 'axes' | 'content'): CoordinateColumns => ({
    lon,
    lat,
    lonSide: sideColumn(table, lon, 'lonSide', options),
    latSide: sideColumn(table, lat, 'latSide', options),
    foundBy,
  });
  const byName = (test: (candidate: ColumnMatch) => boolean): CoordinateColumns | undefined => {
    for (const loose of [false, true]) {
      const passes = (candidate: ColumnMatch): boolean => (candidate.fit === 'loose') === loose && test(candidate);
      const [lon, lat] = [findColumn(table, 'lon', options, passes), findColumn(table, 'lat', options, passes)];
      if (lon === undefined || lat === undefined || lon === lat) continue;
      const angles = namedColumns(table, 'lat').some(({ column, fit }) => column === lat && fit !== 'loose');
      return withSides(lon, lat, angles ? 'angles' : 'axes');
    }
    return undefined;
  };

  const named = byName(holdsCoordinates);
  if (named) return named;
  const position =
    chosenPosition === null
      ? undefined
      : [...namedColumns(table, 'position').map(({ column }) => column), ...table.names.keys()].find(holdsPositions);
  if (position !== undefined) return { position };
  // Lateral and longitudinal accelerations are twins too, but do not keep to one place as coordinates do.
  const staysPut = (column: number): boolean => {
    const values = sampleCells(table.columns[column]).map((cell) => parseCoordinate(cell, table.decimalMark));
    const typical = sampledQuantile(values, 0.5);
    return (
      typical % 1 !== 0 &&
      sampledQuantile(
        values.map((value) => Math.abs(value / typical - 1)),
        0.5,
      ) < 0.05
    );
  };
  const twins = twinColumns(table).find((pair) =>
    pair.every((column) => staysPut(column) && !/acc|err|std|sig|vel/i.test(table.names[column])),
  );
  if (twins && (options.columns?.lon ?? options.columns?.lat) === undefined) return withSides(...twins, 'angles');
  // A receiver that never had a fix leaves its columns empty.
  if (table.hasHeader) return byName((candidate) => holdsCoordinates(candidate) || isEmpty(candidate));

  const pair = pairsByContent(table).at(0);
  if (!pair) return undefined;
  const latFirst =
    sideColumn(table, pair[0], 'latSide', {}) !== undefined ||
    mostCells(table, pair[0], (cell) => /[NS]/.test(String(cell)));
  return latFirst ? withSides(pair[1], pair[0], 'angles') : withSides(pair[0], pair[1], 'content');
}
