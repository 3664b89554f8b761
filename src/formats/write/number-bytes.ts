import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import type { ByteWriter } from './byte-writer';

const [MINUS, POINT, COLON, ZULU] = [...'-.:Z'].map((character) => character.charCodeAt(0));
const SCALES = Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9);
const MOST_WHOLE = 2 ** 31 - 1;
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

function putWhole(view: DataView, start: number, whole: number): number {
  if (whole >= 10_000) {
    const at = putWhole(view, start, (whole / 10_000) | 0);
    view.setInt32(at, QUADS[whole % 10_000], true);
    return at + 4;
  }
  const leadingZeros = Number(whole < 10) + Number(whole < 100) + Number(whole < 1000);
  view.setInt32(start, QUADS[whole] >> (8 * leadingZeros), true);
  return start + 4 - leadingZeros;
}

function putFraction(view: DataView, start: number, fraction: number, decimals: number): number {
  for (let at = start, rest = fraction, left = decimals; ; at += 4, left -= 4) {
    const head = left > 4 ? (rest / SCALES[left - 4]) | 0 : rest * SCALES[4 - left];
    rest = left > 4 ? rest - head * SCALES[left - 4] : 0;
    view.setInt32(at, QUADS[head], true);
    if (rest === 0) return at + 4 - (Math.clz32(QUADS[head] ^ ZEROS) >> 3);
  }
}

function putDigits(view: DataView, start: number, whole: number, fraction: number, decimals: number): number {
  const end = putWhole(view, start, whole);
  view.setUint8(end, POINT);
  return fraction > 0 ? putFraction(view, end + 1, fraction, decimals) : end;
}

/** For a number with more digits than integer arithmetic has room for. */
function putLong(view: DataView, start: number, value: number, scale: number): number {
  return putAscii(
    view,
    start,
    String(Math.abs(value) < Number.MAX_SAFE_INTEGER ? Math.round(value * scale) / scale : value),
  );
}

/** A finite number, rounded, without trailing zeros. */
export function putDecimal(view: DataView, start: number, value: number, decimals: number): number {
  if (decimals >= SCALES.length) return putLong(view, start, value, 10 ** decimals);
  const scale = SCALES[decimals];
  // This is `Math.round`, less its branch that the processor cannot foresee.
  let rounded = Math.floor(value * scale + 0.5);
  if (rounded - 0.5 > value * scale) rounded--;
  const scaled = Math.abs(rounded);
  const whole = Math.floor(scaled / scale);
  if (whole > MOST_WHOLE || scaled > Number.MAX_SAFE_INTEGER) return putLong(view, start, value, scale);
  view.setUint8(start, MINUS);
  return putDigits(view, rounded < 0 ? start + 1 : start, whole | 0, (scaled - whole * scale) | 0, decimals);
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
