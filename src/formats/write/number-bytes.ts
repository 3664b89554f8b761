import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import type { ByteWriter } from './byte-writer';

const [MINUS, POINT, COLON, ZULU] = [...'-.:Z'].map((character) => character.charCodeAt(0));
const SCALES = Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9);
const MOST_WHOLE = 2 ** 31 - 1;
/** A sign, ten digits, a point and three quads; or a time. */
const MOST_BYTES = 24;

/** A quad is four digits that are stored in one step, the first in its lowest byte. This one is 0000. */
const ZEROS = 0x30303030;
const QUADS = new Int32Array(10_000).map(
  (_, i) => ZEROS | (i / 1000) | (((i / 100) % 10) << 8) | (((i / 10) % 10) << 16) | ((i % 10) << 24),
);

/** Gives the place after its digits. */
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

/** Gives the place after its last digit that is not 0. */
function putFraction(view: DataView, start: number, fraction: number, decimals: number): number {
  for (let at = start, rest = fraction, left = decimals; ; at += 4, left -= 4) {
    const head = left > 4 ? (rest / SCALES[left - 4]) | 0 : rest * SCALES[4 - left];
    rest = left > 4 ? rest - head * SCALES[left - 4] : 0;
    view.setInt32(at, QUADS[head], true);
    if (rest === 0) return at + 4 - (Math.clz32(QUADS[head] ^ ZEROS) >> 3);
  }
}

function writeDigits(out: ByteWriter, isNegative: boolean, whole: number, fraction: number, decimals: number): void {
  out.reserve(MOST_BYTES);
  const { view, length } = out;
  view.setUint8(length, MINUS);
  const end = putWhole(view, isNegative ? length + 1 : length, whole);
  view.setUint8(end, POINT);
  out.length = fraction > 0 ? putFraction(view, end + 1, fraction, decimals) : end;
}

/** A finite number, rounded, without trailing zeros. */
export function writeDecimal(out: ByteWriter, value: number, decimals: number): void {
  const scale = decimals < SCALES.length ? SCALES[decimals] : 10 ** decimals;
  const rounded = Math.round(value * scale);
  const scaled = Math.abs(rounded);
  const whole = Math.floor(scaled / scale);
  if (whole > MOST_WHOLE || scaled > Number.MAX_SAFE_INTEGER || decimals >= SCALES.length)
    out.text(String(Math.abs(value) < Number.MAX_SAFE_INTEGER ? rounded / scale : value));
  else writeDigits(out, rounded < 0, whole | 0, (scaled - whole * scale) | 0, decimals);
}

/** `bytes` spell it as 2024-03-01T. */
const lastDay = { number: NaN, bytes: new DataView(new ArrayBuffer(0)) };

function writeClock(out: ByteWriter, dayNumber: number, clockMs: number): void {
  if (dayNumber !== lastDay.number) {
    lastDay.number = dayNumber;
    lastDay.bytes = new DataView(new TextEncoder().encode(new Date(dayNumber * DAY_MS).toISOString()).buffer);
  }
  out.copy(lastDay.bytes, 0, 11);
  out.reserve(MOST_BYTES);
  const { view, length: at } = out;
  view.setInt32(at, (QUADS[(clockMs / HOUR_MS) | 0] >> 16) | (COLON << 16), true);
  view.setInt32(at + 3, (QUADS[((clockMs / 60_000) | 0) % 60] >> 16) | (COLON << 16), true);
  view.setInt32(at + 6, (QUADS[((clockMs / 1000) | 0) % 60] >> 16) | (POINT << 16), true);
  view.setInt32(at + 9, (QUADS[clockMs % 1000] >> 8) | (ZULU << 24), true);
  out.length = at + 13;
}

/** Whole milliseconds, as `Date.toISOString` spells them. */
export function writeTime(out: ByteWriter, timeMs: number): void {
  const dayNumber = Math.floor(timeMs / DAY_MS);
  writeClock(out, dayNumber | 0, (timeMs - dayNumber * DAY_MS) | 0);
}
