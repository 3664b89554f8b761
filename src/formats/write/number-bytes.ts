import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import type { ByteWriter } from './byte-writer';

const [MINUS, POINT, ZERO, COLON, ZULU] = [...'-.0:Z'].map((character) => character.charCodeAt(0));
const SCALES = Float64Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9);
const MOST_WHOLE = 2 ** 31 - 1;
/** A sign, ten digits, a point and nine more; or the clock of a time. */
const MOST_BYTES = 21;

/** The digits of 00 to 99. */
const PAIRS = Uint8Array.from({ length: 200 }, (_, i) => ZERO + (i % 2 ? (i >> 1) % 10 : Math.floor(i / 20)));

/** Fills `bytes` from `start` to `end` with the last digits of a whole number below 2^31. */
function putDigits(bytes: Uint8Array, start: number, end: number, value: number): void {
  let rest = value | 0;
  let at = end;
  for (; at - 2 >= start; at -= 2) {
    const hundreds = (rest / 100) | 0;
    const pair = (rest - 100 * hundreds) << 1;
    bytes[at - 2] = PAIRS[pair];
    bytes[at - 1] = PAIRS[pair + 1];
    rest = hundreds;
  }
  if (at > start) bytes[start] = ZERO + (rest % 10);
}

/** A finite number, rounded, without trailing zeros. */
export function writeDecimal(out: ByteWriter, value: number, decimals: number): void {
  const scale = decimals < SCALES.length ? SCALES[decimals] : 10 ** decimals;
  const rounded = Math.round(value * scale);
  const scaled = Math.abs(rounded);
  const whole = Math.floor(scaled / scale);
  if (whole > MOST_WHOLE || scaled > Number.MAX_SAFE_INTEGER || decimals >= SCALES.length)
    return out.text(String(Math.abs(value) < Number.MAX_SAFE_INTEGER ? rounded / scale : value));
  out.reserve(MOST_BYTES);
  const { bytes } = out;
  let start = out.length;
  if (rounded < 0) bytes[start++] = MINUS;
  let end = start + 1;
  for (let limit = 10; whole >= limit; limit *= 10) end++;
  putDigits(bytes, start, end, whole);
  const fraction = scaled - whole * scale;
  if (fraction > 0) {
    bytes[end++] = POINT;
    putDigits(bytes, end, (end += decimals), fraction);
    while (bytes[end - 1] === ZERO) end--;
  }
  out.length = end;
}

const lastDay = { number: NaN, text: '' };

/** Whole milliseconds, as `Date.toISOString` spells them. */
export function writeTime(out: ByteWriter, timeMs: number): void {
  const day = Math.floor(timeMs / DAY_MS);
  if (day !== lastDay.number)
    Object.assign(lastDay, { number: day, text: new Date(timeMs).toISOString().slice(0, 11) });
  const ms = (timeMs - day * DAY_MS) | 0;
  out.text(lastDay.text);
  out.reserve(MOST_BYTES);
  const { bytes, length: at } = out;
  putDigits(bytes, at, at + 2, ms / HOUR_MS);
  putDigits(bytes, at + 3, at + 5, ((ms / 60_000) | 0) % 60);
  putDigits(bytes, at + 6, at + 8, ((ms / 1000) | 0) % 60);
  putDigits(bytes, at + 9, at + 12, ms % 1000);
  bytes[at + 2] = bytes[at + 5] = COLON;
  bytes[at + 8] = POINT;
  bytes[at + 12] = ZULU;
  out.length = at + 13;
}
