import type { Cell } from '../../engine/features';
import { DAY_MS } from '../../engine/geodesy/time';
import { msg } from '../../engine/message';
import { hasWord, namedColumns } from '../table/find-column';
import { sampledQuantile } from '../table/statistics';
import type { Table } from '../table/table';
import { SECOND_BEST } from '../table/vocabulary';
import { isLikeDriving, strainOf } from '../tracks/motion';
import { DELAY_MS, findClocks, lagsMs, shareOf, tellSameTime, type Clock } from './clocks';
import type { Question, Rival } from './decide';
import { motionMisfit, type Inquiry } from './inquiry';
import { strayOf } from './odometer-signs';

const OF_THE_FIX = /^(gps|gnss|fix|pos$|position|location|定位)/;
const OF_THE_VEHICLE = /^(vehicle|device|tracker|avl)$/;
const OF_ANOTHER_MOMENT = /^(prev|previous|next|sched|scheduled|planned|aimed|expected|eta|start|end)$/;
const PRIOR = { eachRemove: 1.3, notUsual: 1, unnamed: 1.3, undated: 4, zoneUnknown: 3, otherYear: 6 };
const MISFIT = { wholeMinutes: 2.5, repeats: 2, later: 0.8, countsMetres: 5 };

/** How many steps a name puts between a clock and the receiver: the vehicle's, anyone's, a server's. */
function removeOf(table: Table, { column, times }: Clock): number {
  if (times.columns.gpsWeek !== undefined) return -1;
  if (hasWord(table, column, OF_ANOTHER_MOMENT)) return 5;
  // ROS writes the time of recording first, and that of measuring here.
  if (table.names[column].endsWith('header.stamp')) return 0;
  if (hasWord(table, column, SECOND_BEST)) return 3;
  if (hasWord(table, column, OF_THE_FIX)) return 0;
  return hasWord(table, column, OF_THE_VEHICLE) ? 1 : 2;
}

function priorOf(table: Table, clock: Clock, [usual, ...others]: Clock[]): number {
  const { times, isNamed } = clock;
  let prior = PRIOR.eachRemove * removeOf(table, clock) + (isNamed ? 0 : PRIOR.unnamed);
  if (!times.isDated) prior += PRIOR.undated;
  if (clock === usual) return prior;
  // Among names that say nothing, the first column is barely likelier than the next.
  prior += usual.isNamed ? PRIOR.notUsual : 0.2 * (1 + others.indexOf(clock) / others.length);
  if (!times.isDated || !usual.times.isDated) return prior;
  const apartMs = Math.abs(sampledQuantile(lagsMs(clock, usual), 0.5));
  if (apartMs > 366 * DAY_MS) return prior + PRIOR.otherYear;
  return prior + (apartMs > 2 * DELAY_MS && times.zoneIsAssumed && !usual.times.zoneIsAssumed ? PRIOR.zoneUnknown : 0);
}

/**
 * The rows that have something to tell and no time to tell it at. A receiver's clock stands still in a tunnel, which is
 * just where the odometer's readings need times of their own.
 */
function untimedRows({ parsed }: Clock, odometer: Cell[] | undefined, hasOdometerLog: boolean): number {
  const { timeMs, lonDeg } = parsed;
  let count = 0;
  for (const { rows, timed } of parsed.runs) {
    rows.forEach((row, i) => {
      const hasFix = !Number.isNaN(lonDeg[row]);
      const counts = odometer ? odometer[row] !== odometer[rows[i - 1]] : hasOdometerLog && !hasFix;
      if (!timed || Number.isNaN(timeMs[row])) count += Number(hasFix || counts);
      else if (counts && timeMs[row] === timeMs[rows[i - 1]]) count++;
    });
  }
  return count;
}

/** What shows a poll's or a plan's time even where no vehicle has two rows. */
function stampMisfit(clock: Clock, clocks: Clock[]): number {
  // A fix is made before it is sent.
  const follows = (other: Clock): boolean => {
    const lags = lagsMs(clock, other);
    return (
      !other.isRounded &&
      shareOf(lags, (lag) => lag >= 0 && lag < DELAY_MS) >= 0.9 &&
      shareOf(lags, (lag) => lag > 0) > 0.5
    );
  };
  return (
    (clock.isRounded ? MISFIT.wholeMinutes : 0) +
    MISFIT.repeats * (1 - clock.variety / Math.max(...clocks.map(({ variety }) => variety))) +
    (countsMetres(clock, clocks) ? MISFIT.countsMetres : 0) +
    (clocks.some(follows) ? MISFIT.later : 0)
  );
}

/** An odometer makes the steadiest of clocks: the speed never changes by it, though it does by a clock that has a date. */
function countsMetres({ parsed, times }: Clock, clocks: Clock[]): boolean {
  if (times.isDated) return false;
  const strays = strayOf(parsed.timeMs, parsed);
  return clocks.some((other) => other.times.isDated && strayOf(other.parsed.timeMs, other.parsed) > 4 * strays + 0.05);
}

/** Which column says when the position was measured, and not when it was polled, received or planned. */
export async function whichTime(inquiry: Inquiry): Promise<Question<Rival & Clock> | undefined> {
  const { parser, options, witnesses } = inquiry;
  const { rows } = parser;
  if (options.columns?.time !== undefined) return undefined;
  const found = await findClocks(inquiry);
  const [usual] = found;
  const isWorthTrying = (clock: Clock): boolean => {
    if (clock === usual && (clock.isUsual || clock.isNamed)) return true;
    const addsNothing =
      clock !== usual && shareOf(lagsMs(clock, usual), (lag) => lag === 0) >= 0.95 && clock.variety <= usual.variety;
    // An id can be as large as seconds since 1970, so a nameless number must show that it is a time.
    const needsProof = !usual.isUsual || (!clock.isNamed && clock.times.reading.timeUnit !== undefined);
    const isProved = (): boolean =>
      isLikeDriving(strainOf(clock.parsed)) ||
      (clock !== usual && Math.abs(sampledQuantile(lagsMs(clock, usual), 0.5)) < DAY_MS);
    return !addsNothing && (!needsProof || isProved());
  };
  const clocks = found.filter(isWorthTrying);
  if (clocks.length === 0 || (clocks.length === 1 && usual.isUsual && !usual.options.timeZone)) return undefined;

  const odometer = namedColumns(rows, 'odometer').find(({ fit }) => fit !== 'loose' || parser.taken);
  const rivals = clocks.map((clock) => {
    const faults = untimedRows(clock, odometer && rows.columns[odometer.column], witnesses.hasOdometerLog ?? false);
    const misfit = motionMisfit(clock.parsed, faults) + stampMisfit(clock, clocks);
    return { ...clock, label: msg`${rows.names[clock.column]}`, prior: priorOf(rows, clock, clocks), misfit };
  });
  return {
    code: 'time-column',
    rivals,
    namesAll: true,
    differ: (a, b) => !tellSameTime(a, b),
    asks: (a, b) => !a.isNamed && !b.isNamed,
    took: (taken, other) => msg`Times were taken from ${taken}, not from ${other}.`,
  };
}
