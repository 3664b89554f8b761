import type { Properties } from '../../../engine/features';
import { DAY_MS } from '../../../engine/geodesy/time';
import { msg } from '../../../engine/message';
import { notice, type Notify } from '../../../engine/notices';
import { toDegrees } from '../../table/angles';
import { parseNumber } from '../../table/numbers';
import { SI_PER_UNIT } from '../../table/units';
import { dayStartMs } from '../../time/dates';
import { countToMs } from '../../time/numeric';
import { daysAcrossMidnight } from '../../time/read-times';
import { readSentences, type Sentence } from './sentences';
import { RowCollector, type Rows } from '../../table/rows';
import { decodeText } from '../../text/decode';
import type { Reader } from '../reader';

/** The sentences of one moment. NaN stands for what none of them gave. */
interface Epoch {
  line: number;
  clockMs: number;
  dayMs: number;
  lonDeg: number;
  latDeg: number;
  valid: boolean;
  values: Properties;
}

/** For each sentence with a position, the fields of its time and latitude, and of the values that we keep. */
const LAYOUTS: Record<string, { time: number; lat: number; values: Record<string, number> } | undefined> = {
  GGA: { time: 1, lat: 2, values: { quality: 6, satellites: 7, hdop: 8, altitude_m: 9 } },
  GNS: { time: 1, lat: 2, values: { satellites: 7, hdop: 8, altitude_m: 9 } },
  RMC: { time: 1, lat: 3, values: { speed_kn: 7, course: 8 } },
  GLL: { time: 5, lat: 1, values: {} },
};

const number = (field: string | undefined): number => parseNumber(field ?? null);
const clockMsOf = (field: string | undefined): number =>
  number(field) < 240_001 ? countToMs(number(field), 'hhmmss') : NaN;

function saysNoFix({ type, fields }: Sentence): boolean {
  if (type === 'GGA') return fields[6] === '0';
  if (type === 'GNS') return /^N+$/.test(fields[6] ?? '');
  return type === 'RMC' ? fields[2] === 'V' || fields[12] === 'N' : fields[6] === 'V';
}

function angleDeg(fields: string[], at: number): number {
  return toDegrees(number(fields[at]), 'ddmm') * (/^[SW]/.test(fields[at + 1] ?? '') ? -1 : 1);
}

function setValue(epoch: Epoch, name: string, value: number): void {
  if (!Number.isNaN(value)) epoch.values[name] ??= value;
}

/** ZDA is not a fix, and its time may be a little off the fix's, even across midnight. */
function applyDate(epoch: Epoch, [, time, day, month, year]: string[]): boolean {
  const apartMs = clockMsOf(time) - epoch.clockMs;
  const days = Math.round(apartMs / DAY_MS);
  if (!(Math.abs(apartMs - days * DAY_MS) < 60_000)) return false;
  if (Number.isNaN(epoch.dayMs)) epoch.dayMs = dayStartMs(number(year), number(month), number(day)) + days * DAY_MS;
  return true;
}

function gatherEpochs(sentences: Iterable<Sentence>): Epoch[] {
  const epochs: Epoch[] = [];
  let seen = new Set<string>();
  let waitingDate: string[] | undefined;
  for (const sentence of sentences) {
    const { talker, type, fields, line } = sentence;
    const layout = LAYOUTS[type];
    let epoch = epochs.at(-1);
    if (type === 'ZDA' && !(epoch && applyDate(epoch, fields))) waitingDate = fields;
    if (type === 'VTG' && epoch && fields[2] === 'T') {
      setValue(epoch, 'speed_kn', number(fields[5]) || number(fields[7]) * (SI_PER_UNIT['km/h'] / SI_PER_UNIT.kn));
      setValue(epoch, 'course', number(fields[1]));
    }
    if (!layout) continue;

    const clockMs = clockMsOf(fields[layout.time]);
    // Some receivers give fractions of a second in one sentence and not in the next.
    const sameSecond =
      epoch && Math.floor(clockMs / 1000) === Math.floor(epoch.clockMs / 1000) && !fields[layout.time].includes('.');
    if (!epoch || seen.has(talker + type) || !(sameSecond || clockMs === epoch.clockMs || Number.isNaN(clockMs))) {
      epoch = { line, clockMs, dayMs: NaN, lonDeg: NaN, latDeg: NaN, valid: true, values: {} };
      epochs.push(epoch);
      seen = new Set();
      if (waitingDate && applyDate(epoch, waitingDate)) waitingDate = undefined;
    }
    seen.add(talker + type);
    if (Number.isNaN(epoch.lonDeg + epoch.latDeg)) {
      epoch.latDeg = angleDeg(fields, layout.lat);
      epoch.lonDeg = angleDeg(fields, layout.lat + 2);
    }
    epoch.valid &&= !saysNoFix(sentence);
    for (const [name, at] of Object.entries(layout.values)) setValue(epoch, name, number(fields[at]));
    const date = type === 'RMC' ? /^(\d\d)(\d\d)(\d\d)$/.exec(fields[9] ?? '') : null;
    if (date) epoch.dayMs = dayStartMs(Number(date[3]), Number(date[2]), Number(date[1]));
  }
  return epochs;
}

/** Converters mark every sentence void when they know no quality. A receiver without a fix repeats its last place. */
function trustIfAllVoid(epochs: Epoch[], file: string, notify: Notify): void {
  if (epochs.some(({ valid }) => valid)) return;
  const moves = epochs.filter(
    ({ latDeg, lonDeg }, i) => Math.hypot(latDeg - epochs[i - 1]?.latDeg, lonDeg - epochs[i - 1]?.lonDeg) > 0,
  );
  if (moves.length < Math.max(1, epochs.length / 4)) return;
  for (const epoch of epochs) epoch.valid = true;
  const text = msg`Every sentence is marked as no fix, but the positions move, so they were used.`;
  notify(notice('warning', 'nmea-void', text, { file }));
}

/** One row an epoch. A date reaches forward to the next one, and the first also reaches back. */
function nmeaRows(text: string, name: string, notify: Notify): Rows {
  const epochs = gatherEpochs(readSentences(text, name, notify));
  trustIfAllVoid(epochs, name, notify);
  const countedDayMs = daysAcrossMidnight(
    epochs.map((epoch) => epoch.clockMs),
    0,
  );
  const shiftsMs = epochs.map((epoch, i) => epoch.dayMs - countedDayMs[i]);
  let shiftMs = shiftsMs.find((shift) => !Number.isNaN(shift));

  const collector = new RowCollector(name, 'NMEA');
  epochs.forEach((epoch, i) => {
    if (!Number.isNaN(shiftsMs[i])) shiftMs = shiftsMs[i];
    const timeMs = countedDayMs[i] + (shiftMs ?? 0) + epoch.clockMs;
    const time = Number.isNaN(timeMs) ? null : new Date(timeMs).toISOString().slice(shiftMs === undefined ? 11 : 0);
    const [lonDeg, latDeg] = epoch.valid ? [epoch.lonDeg, epoch.latDeg] : [NaN, NaN];
    collector.add({ time, ...epoch.values }, lonDeg, latDeg, epoch.line);
  });
  return collector.finishWithTimes({ columns: { fix: '' } });
}

export const reader: Reader = {
  rows: async ({ file, options, notify }) => nmeaRows(decodeText(file, options, notify), file.name, notify),
};
