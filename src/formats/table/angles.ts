import type { Cell } from '../../engine/features';
import type { ReadOptions } from '../read-options';
import { parseNumber, type DecimalMark } from './numbers';

type AngleUnit = NonNullable<ReadOptions['angleUnit']>;

const PART = String.raw`(\d+(?:[.,]\d+)?)`;
const SEXAGESIMAL = new RegExp(
  String.raw`^([NSEW])? ?([-+−])?${PART}(?:(?: ?(?:deg|[°º˚d:\ufffd]) ?|[ -])${PART}(?:(?: ?['′’m:] ?|[ -])${PART})?)? ?[°º˚'′’"″”]{0,2} ?([NSEW])?$`,
  'i',
);

/** A coordinate as a number, as degrees and minutes, or as degrees, minutes and seconds, with a sign or a side. */
export function parseCoordinate(cell: Cell, mark: DecimalMark = 'point'): number {
  if (typeof cell !== 'string') return cell ?? NaN;
  const endsInDigit = cell.charCodeAt(cell.length - 1) <= 57 && cell.charCodeAt(cell.length - 1) >= 48;
  const plain = endsInDigit ? parseNumber(cell, mark) : NaN;
  if (!Number.isNaN(plain)) return plain;

  const found = SEXAGESIMAL.exec(cell.trim().replace(/\s+/g, ' '));
  if (!found) return /[NSEWO]\s*$/i.test(cell) && !/deg/i.test(cell) ? NaN : parseNumber(cell, mark);
  const [, before, sign, ...rest] = found;
  const [degrees, minutes, seconds] = rest.slice(0, 3).map((part = '0') => Number(part.replace(',', '.')));
  if (minutes >= 60 || seconds > 60) return NaN;
  const negative = (sign !== undefined && sign !== '+') || /[SW]/i.test(before ?? rest[3] ?? '');
  return (negative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

const UNITS_PER_DEGREE = {
  degrees: 1,
  e7: 1e7,
  e6: 1e6,
  e5: 1e5,
  semicircles: 2 ** 31 / 180,
  mas: 3.6e6,
  radians: Math.PI / 180,
};

export function toDegrees(value: number, unit: AngleUnit): number {
  if (unit !== 'ddmm') return value / UNITS_PER_DEGREE[unit];
  const minutes = value % 100;
  return Math.abs(minutes) <= 60 ? Math.trunc(value / 100) + minutes / 60 : NaN;
}

export function isOnEarth(lonDeg: number, latDeg: number): boolean {
  return Math.abs(latDeg) <= 90 && lonDeg >= -180 && lonDeg <= 360;
}

/** The unit that a column's name states. FIT files call their semicircles position_lat. */
export function angleUnitInName(name: string): AngleUnit | undefined {
  if (/semicirc/i.test(name)) return 'semicircles';
  if (/(\b|_)rad(ians?)?\b/i.test(name)) return 'radians';
  const power = /e-?([567])(?!\d)/i.exec(name);
  return power ? (`e${power[1]}` as AngleUnit) : undefined;
}

/** For columns named longitude and latitude whose values are beyond degrees. Undefined when they look projected. */
export function guessAngleUnit(pairs: [number, number][], latName: string): AngleUnit | undefined {
  const fits = (unit: AngleUnit): boolean =>
    pairs.filter(([x, y]) => Math.abs(toDegrees(x, unit)) <= 180 && Math.abs(toDegrees(y, unit)) <= 90).length >=
    0.95 * pairs.length;
  if (fits('ddmm')) return 'ddmm';
  // No national grid reaches 11,000 km.
  const scaled =
    pairs.every((pair) => pair.every(Number.isInteger)) &&
    pairs.some((pair) => pair.some((value) => Math.abs(value) > 1.1e7));
  if (!scaled) return undefined;
  return /position_lat/i.test(latName) ? 'semicircles' : (['e6', 'e7', 'semicircles'] as const).find(fits);
}
