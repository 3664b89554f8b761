import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import type { ByteWriter } from './byte-writer';
import { decimalWriter } from './cell-text';

const [MINUS, POINT, COLON, ZULU] = [...'-.:Z'].map((character) => character.charCodeAt(0));
/** Two quads hold the whole part, and two the fraction. */
const MOST_DIGITS = 8;
const SCALES = Float64Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8);
/** The room that any number or time needs, with what its last quad may write beyond it. */
export const MOST_NUMBER_BYTES = 28;

/** A quad is four digits that are stored in one step, the first in its lowest byte. This one is 0000. */
const ZEROS = 0x30303030;
const QUADS = new Int32Array(10_000);
QUADS[0] = ZEROS;
// Each place in turn: the quads so far, again with each other digit before them.
for (let count = 1, shift = 24; shift >= 0; count *= 10, shift -= 8) {
  for (let i = count; i < 10 * count; i++) QUADS[i] = QUADS[i - count] + (1 << shift);
}

/** Like each `put` below, it gives the place after what it wrote. */
export function putAscii(view: DataView, start: number, text: string): number {
  for (let i = 0; i < text.length; i++) view.setUint8(start + i, text.charCodeAt(i));
  return start + text.length;
}

/** Without leading zeros. */
function putQuad(view: DataView, start: number, digits: number): number {
  const quad = QUADS[digits];
  const differing = (quad ^ ZEROS) | (1 << 24);
  const leadingBits = (31 - Math.clz32(differing & -differing)) & 24;
  view.setInt32(start, quad >> leadingBits, true);
  return start + 4 - (leadingBits >> 3);
}

function putWhole(view: DataView, start: number, whole: number): number {
  if (whole < 10_000) return putQuad(view, start, whole);
  const high = (whole / 10_000) | 0;
  const at = putQuad(view, start, high);
  view.setInt32(at, QUADS[whole - 10_000 * high], true);
  return at + 4;
}

/** The point and eight decimals, less those at the end that say nothing. It has no branch for the processor to foresee. */
function putFraction(view: DataView, start: number, fraction: number): number {
  const high = (fraction / 10_000) | 0;
  const first = QUADS[high];
  const second = QUADS[fraction - 10_000 * high];
  view.setUint8(start, POINT);
  view.setInt32(start + 1, first, true);
  view.setInt32(start + 5, second, true);
  const lastZeros = Math.clz32(second ^ ZEROS) >> 3;
  const zeros = lastZeros + (lastZeros >> 2) * (Math.clz32(first ^ ZEROS) >> 3);
  return start + 9 - zeros - (zeros >> 3);
}

/** For a number with more digits than integer arithmetic has room for. */
function putLong(view: DataView, start: number, value: number, decimals: number): number {
  return putAscii(
    view,
    start,
    decimalWriter(decimals)(Math.abs(value) < 1e15 ? Math.round(value * 10 ** decimals) / 10 ** decimals : value),
  );
}

/** A finite number, rounded, without trailing zeros. */
export function putDecimal(view: DataView, start: number, value: number, decimals: number): number {
  if (decimals > MOST_DIGITS) return putLong(view, start, value, decimals);
  const scale = SCALES[decimals];
  // This is `Math.round`, less its branch that the processor cannot foresee.
  let rounded = Math.floor(value * scale + 0.5);
  if (rounded - 0.5 > value * scale) rounded--;
  const scaled = Math.abs(rounded);
  const whole = Math.floor(scaled / scale);
  if (whole >= SCALES[MOST_DIGITS] || scaled > Number.MAX_SAFE_INTEGER) return putLong(view, start, value, decimals);
  view.setUint8(start, MINUS);
  const end = putWhole(view, rounded < 0 ? start + 1 : start, whole | 0);
  return putFraction(view, end, ((scaled - whole * scale) * SCALES[MOST_DIGITS - decimals]) | 0);
}

/** `text` spells it as 2024-03-01T. */
const lastDay = { number: NaN, text: new DataView(new ArrayBuffer(12)) };

function putDayAndClock(view: DataView, start: number, dayNumber: number, clockMs: number): number {
  if (dayNumber !== lastDay.number) {
    lastDay.number = dayNumber;
    putAscii(lastDay.text, 0, new Date(dayNumber * DAY_MS).toISOString().slice(0, 11));
  }
  for (let i = 0; i < 12; i += 4) view.setInt32(start + i, lastDay.text.getInt32(i, true), true);
  view.setInt32(start + 11, (QUADS[(clockMs / HOUR_MS) | 0] >> 16) | (COLON << 16), true);
  view.setInt32(start + 14, (QUADS[((clockMs / 60_000) | 0) % 60] >> 16) | (COLON << 16), true);
  view.setInt32(start + 17, (QUADS[((clockMs / 1000) | 0) % 60] >> 16) | (POINT << 16), true);
  view.setInt32(start + 20, (QUADS[clockMs % 1000] >> 8) | (ZULU << 24), true);
  return start + 24;
}

/** Whole milliseconds, as `Date.toISOString` spells them. */
export function putTime(view: DataView, start: number, timeMs: number): number {
  const dayNumber = Math.floor(timeMs / DAY_MS);
  return putDayAndClock(view, start, dayNumber | 0, (timeMs - dayNumber * DAY_MS) | 0);
}

export function writeDecimal(out: ByteWriter, value: number, decimals: number): void {
  out.reserve(MOST_NUMBER_BYTES);
  out.length = putDecimal(out.view, out.length, value, decimals);
}

export function writeTime(out: ByteWriter, timeMs: number): void {
  out.reserve(MOST_NUMBER_BYTES);
  out.length = putTime(out.view, out.length, timeMs);
}
