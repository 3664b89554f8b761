import { DAY_MS, HOUR_MS } from '../../engine/geodesy/time';
import type { ByteWriter } from './byte-writer';

const [MINUS, POINT, ZERO, COLON, ZULU] = [...'-.0:Z'].map((character) => character.charCodeAt(0));
const SCALES = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9];
const MOST_WHOLE = 2 ** 31 - 1;

/** A finite number, rounded, without trailing zeros. */
export function writeDecimal(out: ByteWriter, value: number, decimals: number): void {
  const scale = SCALES[decimals] ?? 10 ** decimals;
  const rounded = Math.round(value * scale);
  const scaled = Math.abs(rounded);
  const whole = Math.floor(scaled / scale);
  if (whole > MOST_WHOLE || scaled > Number.MAX_SAFE_INTEGER || decimals >= SCALES.length)
    return out.text(String(Math.abs(value) < Number.MAX_SAFE_INTEGER ? rounded / scale : value));
  if (rounded < 0) out.byte(MINUS);
  out.digits(whole);
  const fraction = scaled - whole * scale;
  if (fraction === 0) return;
  out.byte(POINT);
  out.digits(fraction, decimals);
  while (out.bytes[out.length - 1] === ZERO) out.length--;
}

const lastDay = { number: NaN, text: '' };

/** Whole milliseconds, as `Date.toISOString` spells them. */
export function writeTime(out: ByteWriter, timeMs: number): void {
  const day = Math.floor(timeMs / DAY_MS);
  if (day !== lastDay.number)
    Object.assign(lastDay, { number: day, text: new Date(timeMs).toISOString().slice(0, 11) });
  const ms = (timeMs - day * DAY_MS) | 0;
  out.text(lastDay.text);
  out.digits(ms / HOUR_MS, 2);
  out.byte(COLON);
  out.digits(((ms / 60_000) | 0) % 60, 2);
  out.byte(COLON);
  out.digits(((ms / 1000) | 0) % 60, 2);
  out.byte(POINT);
  out.digits(ms % 1000, 3);
  out.byte(ZULU);
}
