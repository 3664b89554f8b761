import { OmmgpsError } from '../../engine/errors';
import { DAY_MS } from '../../engine/geodesy/time';
import { msg } from '../../engine/message';
import { notice, type Notice, type Notify } from '../../engine/notices';
import { lastAtOrBelow } from '../../engine/search-sorted';
import type { OdometerLog, Trip } from '../../engine/trip';
import { readControl, type ReadOptions } from '../../formats/read-options';
import type { Witnesses } from '../../formats/evidence/inquiry';
import type { ReadOdometer } from '../../formats/inputs/read-odometer';
import type { OdometerLogs } from '../../formats/odometer/join-logs';
import type { FileSource } from '../job';
import type { Reading } from './sources';
import { tripsAsWitness } from './witnesses';
import { spanOf, timesOf, type Span } from '../../engine/trip-span';

/** A trip gets this much of a shared log at each end: more than the two clocks are likely to differ. */
const LOG_MARGIN_MS = 600_000;

interface ReadLog extends ReadOdometer {
  notices: Notice[];
}

async function readLog({ files }: FileSource, options: ReadOptions, witnesses?: Witnesses): Promise<ReadLog> {
  const { readOdometer } = await import('../../formats/inputs/read-odometer');
  const notices: Notice[] = [];
  return { ...(await readOdometer(files, options, (told) => notices.push(told), witnesses)), notices };
}

/** Tries the trip's own day and, since midnight or a time zone may lie between the two clocks, those beside it. */
async function readOnDayOf(trip: Span, source: FileSource, options: ReadOptions): Promise<ReadLog | undefined> {
  for (const days of [0, -1, 1]) {
    const startDate = new Date(trip.startMs + days * DAY_MS).toISOString().slice(0, 10);
    const read = await readLog(source, { ...options, startDate });
    const span = spanOf(read.log.timeMs);
    if (!span || span.endMs < trip.startMs || span.startMs > trip.endMs) continue;
    const message = msg`The times have no date, and were put on ${startDate} to meet the trip. If that is wrong, set ${readControl('startDate')}.`;
    read.notices.push(notice('assumption', 'date-from-trip', message, { file: source.files[0].name }));
    return read;
  }
  return undefined;
}

/** A log that gives only the time of day, or the second of the week, takes its date from the first trip. */
export async function loadOdometer(
  source: FileSource,
  trips: Trip[],
  { options, notify }: Reading,
  clockOffsetS = 0,
): Promise<ReadLog> {
  let read = await readLog(source, options, tripsAsWitness(trips));
  const span = trips.length > 0 ? spanOf(timesOf(trips[0])) : undefined;
  // A trip that starts in the first days of 1970 has no date either.
  const isDated = span !== undefined && span.startMs > 365 * DAY_MS;
  if (isDated && read.notices.some(({ code }) => code === 'no-date'))
    read = (await readOnDayOf(span, source, options)) ?? read;
  read.notices.forEach((told) => notify(told));
  const spans = trips.flatMap((trip) => spanOf(timesOf(trip)) ?? []);
  const whole = spanOf(Float64Array.from(spans.flatMap(({ startMs, endMs }) => [startMs, endMs])).sort());
  const { explainClockGap } = await import('../../formats/odometer/clock-gap');
  if (whole && read.byVehicle.size < 2)
    explainClockGap(read.log.timeMs, whole.startMs + 1000 * clockOffsetS, whole.endMs + 1000 * clockOffsetS, notify);
  return read;
}

/** Keeps a reading beyond each end, so that a log which misses the trip can still say by how much. */
function partOf(log: OdometerLog, span: Span, offsetMs: number): OdometerLog {
  const first = Math.max(0, lastAtOrBelow(log.timeMs, span.startMs + offsetMs - LOG_MARGIN_MS) - 1);
  const end = lastAtOrBelow(log.timeMs, span.endMs + offsetMs + LOG_MARGIN_MS) + 3;
  return {
    timeMs: log.timeMs.slice(first, end),
    distanceM: log.distanceM.slice(first, end),
    yawRate: log.yawRate?.slice(first, end),
  };
}

/** Gives each trip its part of one vehicle's log. */
function shareLog(trips: Trip[], log: OdometerLog, clockOffsetS: number, notify: Notify): Trip[] {
  if (trips.length === 1) return [{ ...trips[0], odometer: log }];
  const spans = trips.map((trip) => spanOf(timesOf(trip)));
  const inOrder = spans
    .flatMap((span, index) => (span ? { ...span, id: trips[index].id } : []))
    .sort((a, b) => a.startMs - b.startMs);
  const clash = inOrder.findIndex(
    (span, index) => index > 0 && span.startMs < inOrder[index - 1].endMs - LOG_MARGIN_MS,
  );
  if (clash > 0) {
    throw new OmmgpsError(
      'ambiguous',
      msg`Trips ${inOrder[clash - 1].id} and ${inOrder[clash].id} run at the same time, so one odometer log cannot serve both.`,
      msg`Put the odometer in a column of the track, or give the log a column that names the vehicle as the track does.`,
    );
  }
  const during = inOrder.findIndex((span, index) => (span.startMs + span.endMs) / 2 < inOrder[index - 1]?.endMs);
  if (during > 0) {
    const text = msg`Trips ${inOrder[during - 1].id} and ${inOrder[during].id} run at the same time, and were given the same odometer log. If they are two vehicles, give the log a column that names the vehicle as the track does.`;
    notify(notice('warning', 'shared-log', text));
  }
  return trips.map((trip, index) => {
    const span = spans[index];
    return { ...trip, odometer: span ? partOf(log, span, 1000 * clockOffsetS) : log };
  });
}

/** Makes the function that gives trips their parts of their own vehicles' logs. `sample` shows how they name them. */
export async function odometerSharer(
  sample: Trip[],
  { log, byVehicle }: OdometerLogs,
  clockOffsetS: number,
  notify: Notify,
): Promise<(trips: Trip[]) => Trip[]> {
  const { vehicleFinder } = await import('../../formats/evidence/fleet-log');
  const ids = [...byVehicle.keys()];
  const vehicleOf = vehicleFinder(sample, ids);
  if (!vehicleOf && ids.length < 2) return (trips) => shareLog(trips, log, clockOffsetS, notify);
  if (!vehicleOf) {
    const problem = msg`The odometer log holds ${ids.length} vehicles, such as ${ids[0]}, and the track names none of them.`;
    throw new OmmgpsError('ambiguous', problem, msg`Use the same vehicle ids in both, or give the log of one vehicle.`);
  }
  return (trips) =>
    trips.map((trip) => {
      const [own, span] = [byVehicle.get(vehicleOf(trip)), spanOf(timesOf(trip))];
      if (own) return { ...trip, odometer: span && sample.length > 1 ? partOf(own, span, 1000 * clockOffsetS) : own };
      notify(
        notice('warning', 'vehicle-not-in-log', msg`Its vehicle is not in the odometer log.`, { tripId: trip.id }),
      );
      return trip;
    });
}
