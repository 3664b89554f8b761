import { HOUR_MS } from '../../engine/geodesy/time';
import { msg } from '../../engine/message';
import { hasWord } from '../table/find-column';
import { strainOf } from '../tracks/motion';
import type { ParsedTrack } from '../tracks/track-parser';
import type { Question } from './decide';
import { tryReading, unlessRefused, type Inquiry } from './inquiry';

const OF_SERVICE = /^(service|operating|operation|operational|opd|business|shift|start|betriebstag|exploitation)$/;
/** The hours at which an operator's day may start, the likeliest first. */
const DAY_STARTS_H = [3, 4, 5, 2, 6, 7, 8, 9, 10, 11, 12];
const PRIOR = { dateIsService: 4.7, serviceIsDate: 1.3 };
const MISFIT = { trip: 4, leap: 6, rowOutOfOrder: 4, cutInMidDrive: 7 };

/** Steps against the table's usual direction in time, where there are few enough to show that it has one. */
function stepsOutOfOrder({ timeMs, series }: ParsedTrack): number {
  const latestMs = new Float64Array(series.keys.length).fill(NaN);
  let [rises, falls] = [0, 0];
  timeMs.forEach((time, row) => {
    const stepMs = time - latestMs[series.ofRow[row]];
    if (stepMs > 0) rises++;
    else if (stepMs < 0) falls++;
    if (!Number.isNaN(time)) latestMs[series.ofRow[row]] = time;
  });
  return Math.min(rises, falls) > Math.max(1, 0.1 * (rises + falls)) ? NaN : Math.min(rises, falls);
}

/** The vehicles that drive on from one fix to the next across midnight. */
function drivesThroughMidnight({ runs, timeMs, lonDeg, latDeg }: ParsedTrack, clockMs: Float64Array): number {
  const drives = (rows: number[]): boolean => {
    const at = rows.findIndex((row, i) => clockMs[row] < clockMs[rows[i - 1]]);
    const around = rows.slice(Math.max(0, at - 4), at + 4);
    const strain = strainOf({ runs: [{ series: 0, rows: around, timed: true }], timeMs, lonDeg, latDeg });
    return at > 0 && strain.durationS < 300 && strain.leaps === 0 && strain.pathM > Math.max(50, strain.durationS);
  };
  return runs.filter(({ rows }) => drives(rows)).length;
}

/** Whether a date turns at midnight, or is that of a day's service which runs on past it. */
export async function whichDayStart(inquiry: Inquiry): Promise<Question | undefined> {
  const { rows } = inquiry.parser;
  const calendar = inquiry.options.dayStartH === undefined ? await unlessRefused(tryReading(inquiry)) : undefined;
  const [clockMs, date] = [calendar?.times?.clockMs, calendar?.times?.columns.date];
  if (!calendar || !clockMs || date === undefined) return undefined;
  const rowsInHour = new Int32Array(25);
  for (const time of clockMs) if (time >= 0) rowsInHour[Math.min(24, Math.floor(time / HOUR_MS))]++;
  // A clock that runs on to 24:00 and beyond needs no help.
  if (rowsInHour[24] > 0) return undefined;
  const isService = hasWord(rows, date, OF_SERVICE);
  const hasRows = (fromH: number, toH: number): boolean => rowsInHour.subarray(fromH, toH).some(Boolean);
  if (!(isService ? hasRows(18, 24) && hasRows(0, 3) : hasRows(23, 24) && hasRows(0, 1))) return undefined;

  const busyness = (hour: number): number => rowsInHour[hour - 1] + rowsInHour[hour];
  const [dayStartH] = DAY_STARTS_H.toSorted((a, b) => busyness(a) - busyness(b));
  const both = [calendar, await tryReading(inquiry, { dayStartH })];
  const disorder = both.map(stepsOutOfOrder);
  const isOrdered = !disorder.some(Number.isNaN);
  const costs = both.map(
    (parsed, i) =>
      MISFIT.trip * parsed.runs.length -
      MISFIT.cutInMidDrive * drivesThroughMidnight(parsed, clockMs) +
      MISFIT.leap * strainOf(parsed).leaps +
      (isOrdered ? MISFIT.rowOutOfOrder * disorder[i] : 0),
  );
  // What each vehicle that drives past midnight shows is counted, and not how many of them there are.
  const crossing = new Set(calendar.series.ofRow.filter((_, row) => clockMs[row] < (isService ? 3 : 1) * HOUR_MS)).size;
  const name = rows.names[date];
  return {
    code: 'service-date',
    rivals: [
      {
        options: { dayStartH: 0 },
        label: msg`the date of each row`,
        prior: isService ? PRIOR.serviceIsDate : 0,
        misfit: costs[0] / crossing,
      },
      {
        options: { dayStartH },
        label: msg`a day of service that runs on until ${dayStartH}:00`,
        prior: isService ? 0 : PRIOR.dateIsService,
        misfit: costs[1] / crossing,
      },
    ],
    took: (taken, other) => msg`Column ${name} was read as ${taken}, not as ${other}.`,
  };
}
