import { toErrorRecord, type ErrorRecord } from '../../engine/errors';
import { boundsOf, joinBounds, type Bounds } from '../../engine/geodesy/bounds';
import { countOf, inEnglish, msg, type Message } from '../../engine/message';
import type { Notice } from '../../engine/notices';
import { findOnewayField } from '../../engine/roads/network/oneway-field';
import { resolveSettings } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import { layerNames } from '../../formats/inputs/layer-names';
import type { Recognition } from '../../formats/recognition';
import { withoutToken } from '../../services/address';
import { corridorOf, corridorOfParts, tracesOf, type Trace } from './area';
import {
  describeDetections,
  describeLayer,
  describeNavigation,
  describeTerrain,
  describeTimes,
  describeTimetable,
} from './describe-inputs';
import type { InputRole, Job, JobHost } from '../job';
import { readingOf } from './load-job';
import { loadOdometer } from './load-odometer';
import { loadDrive, loadTrack, openIfLarge } from './load-trips';
import type { LargeTrack } from './trip-parts';
import { NoticeLog } from '../notice-log';
import { loadTimetable } from '../timetable/load-timetable';
import { missesLines } from './witnesses';
import { isSimulated } from './simulated';
import { loadDetections, loadLines, loadPoints, loadTerrain, type Reading } from './sources';
import { hasOdometer, spanOf, timesOf, type Span } from '../../engine/trip-span';

export { jobFromFiles, sortFiles, type SortedFile } from './sort-files';

interface InputFindings {
  /** `text` in English. Empty when the input could not be read. */
  description: string;
  text?: Message;
  /** For tracks and odometer logs. */
  recognised: Recognition[];
  /** Of a line or point layer. */
  fields?: string[];
  /** Of a database that has several. */
  layers?: string[];
  error?: ErrorRecord;
}

export interface InspectedInput extends InputFindings {
  role: InputRole;
  /** File names, or a service's address without its token. */
  names: string[];
}

export interface InspectedTrip extends Partial<Span> {
  tripId: string;
  rows: number;
  /** Rows with coordinates, or epochs with four or more satellites. */
  fixes: number;
  hasOdometer: boolean;
}

export interface Inspection {
  inputs: InspectedInput[];
  trips: InspectedTrip[];
  /** Around all fixes. */
  bounds?: Bounds;
  /** The corridor in which lines and terrain are fetched. */
  area: Bounds[];
  simulated: boolean;
  notices: Notice[];
}

type Findings = Partial<InputFindings>;

function describeTrip(trip: Trip, withLog: boolean): InspectedTrip {
  const timeMs = timesOf(trip);
  const first = trip.gnss?.observations.first ?? [];
  const hasFix = (row: number): boolean =>
    trip.track ? Number.isFinite(trip.track.lonDeg[row]) : first[row + 1] - first[row] >= 4;
  const fixes = timeMs.reduce((count, _, row) => count + Number(hasFix(row)), 0);
  return { tripId: trip.id, rows: timeMs.length, fixes, ...spanOf(timeMs), hasOdometer: withLog || hasOdometer(trip) };
}

interface LargeFindings {
  trips: InspectedTrip[];
  area: Bounds[];
  boxes: Bounds[];
}

function boxesOf(traces: Trace[]): Bounds[] {
  return traces.flatMap(({ lonDeg, latDeg }) => boundsOf(lonDeg, latDeg) ?? []);
}

/** Goes through a track that waits on disk, and closes it. */
async function describeLarge(track: LargeTrack, withLog: boolean): Promise<LargeFindings> {
  const found: { place: number; trip: InspectedTrip; boxes: Bounds[] }[] = [];
  const area = await corridorOfParts(track, ({ trip, place }) =>
    found.push({ place, trip: describeTrip(trip, withLog), boxes: boxesOf(trip.track ? [trip.track] : []) }),
  ).finally(() => track.close());
  found.sort((a, b) => a.place - b.place);
  return { trips: found.map(({ trip }) => trip), area, boxes: found.flatMap(({ boxes }) => boxes) };
}

function namesOf(source: Job[InputRole]): string[] {
  if (source?.kind === 'files' || source?.kind === 'stream') return source.files.map((file) => file.name);
  if (source?.kind === 'service') return [withoutToken(source.url)];
  if (source?.kind === 'lines') return [source.lines.name];
  return source?.kind === 'points' ? [source.points.name] : [];
}

/** Reads every input and says what was made of it, without matching. A bad input is reported in its place. */
export async function inspectJob(job: Job, host: JobHost = {}): Promise<Inspection> {
  const [plain, missedLines] = await inspectInputs(job, host, false);
  if (!missedLines) return plain;
  const [doubting, missedAgain] = await inspectInputs(job, host, true);
  return missedAgain || doubting.trips.length === 0 ? plain : doubting;
}

/** Also says whether the trips missed the lines. `missedLines` says that they did so before. */
async function inspectInputs(job: Job, host: JobHost, missedLines: boolean): Promise<[Inspection, boolean]> {
  const log = new NoticeLog(host.notify);
  const inputs: InspectedInput[] = [];
  async function look<Role extends InputRole>(
    role: Role,
    read: (source: NonNullable<Job[Role]>, reading: Reading) => Promise<Findings>,
  ): Promise<void> {
    const source = job[role];
    if (!source) return;
    const reading = (): Promise<Findings> => read(source, readingOf(job, role, host, log.notify));
    const findings = await log.during(reading).catch((error: unknown): Findings => ({ error: toErrorRecord(error) }));
    const layers = source.kind === 'files' ? await layerNames(source.files) : [];
    const names = namesOf(source);
    const description = inEnglish(findings.text ?? '');
    inputs.push({ role, names, description, recognised: [], ...findings, ...(layers.length > 1 && { layers }) });
  }

  let trips: Trip[] = [];
  let large = undefined as LargeFindings | undefined;
  await look('track', async (source, reading) => {
    const track = await openIfLarge(source, reading);
    if (track) {
      large = await describeLarge(track, Boolean(job.odometer));
      trips = track.sample;
      const rows = large.trips.reduce((sum, trip) => sum + trip.rows, 0);
      return {
        text: msg`${countOf(rows, 'row')} in ${countOf(large.trips.length, 'trip')}`,
        recognised: track.recognised(),
      };
    }
    const read = await loadTrack(source, { ...reading, witnesses: { ...reading.witnesses, missedLines } });
    trips = read.trips;
    const rows = trips.reduce((sum, trip) => sum + timesOf(trip).length, 0);
    return { text: msg`${countOf(rows, 'row')} in ${countOf(trips.length, 'trip')}`, recognised: read.recognised };
  });
  await look('observations', async (_, reading) => {
    const drives = await loadDrive(job, reading);
    trips = [...trips, ...drives];
    const timeMs = Float64Array.from(drives.flatMap((drive) => [...timesOf(drive)]));
    return { text: msg`${countOf(timeMs.length, 'epoch')}, ${describeTimes(timeMs)}` };
  });
  await look('navigation', async ({ files }) => {
    const { readNavigation } = await import('../../formats/readers/rinex/read');
    return describeNavigation(readNavigation(files, log.notify));
  });
  await look('odometer', async (source, reading) => {
    const { log: only, byVehicle, recognised } = await loadOdometer(source, trips, reading);
    const fleet = [...byVehicle.values()];
    const timeMs = fleet.length > 1 ? Float64Array.from(fleet.flatMap((each) => [...each.timeMs])).sort() : only.timeMs;
    return { text: msg`${countOf(timeMs.length, 'reading')}, ${describeTimes(timeMs)}`, recognised };
  });

  // Ephemeris of another day is for the run to report: here it only leaves the area unknown.
  const traces = await tracesOf(trips, resolveSettings(job.settings)).catch(() => []);
  const area = large?.area ?? (await corridorOf(traces));
  let isMissed: boolean | undefined;
  for (const role of ['route', 'roads'] as const) {
    await look(role, async (source, reading) => {
      const corridor = role === 'roads' ? area : undefined;
      if (source.kind === 'service' && corridor?.length === 0) return { text: msg`fetched once there is a trip` };
      const lines = await loadLines(source, async () => corridor, reading);
      isMissed ??= !large && missesLines(trips, lines);
      const tracks = trips.flatMap(({ track }) => track ?? []);
      if (role === 'roads') findOnewayField(lines, tracks, resolveSettings(job.settings), log.notify);
      return describeLayer(lines, (count) => countOf(count, 'line'));
    });
  }
  await look('terrain', async (source, reading) => {
    if (source.kind !== 'files' || area.length === 0) return { text: msg`read for the area of the trips` };
    return describeTerrain(await loadTerrain(source, area, reading), traces);
  });
  await look('beacons', async (source, reading) =>
    describeDetections(await loadDetections(source, reading), (count) => countOf(count, 'detection')),
  );
  await look('reference', async (source, reading) =>
    describeDetections(await loadDetections(source, reading), (count) => countOf(count, 'point')),
  );
  await look('stops', async (source, reading) =>
    describeLayer(await loadPoints(source, reading), (count) => countOf(count, 'stop')),
  );
  await look('gtfs', async (source, { options }) =>
    describeTimetable(await loadTimetable(source, options, log.notify)),
  );

  const boxes = large?.boxes ?? boxesOf(traces);
  const inspection = {
    inputs,
    trips: large?.trips ?? trips.map((trip) => describeTrip(trip, Boolean(job.odometer))),
    bounds: boxes.length > 0 ? boxes.reduce(joinBounds) : undefined,
    area,
    simulated: isSimulated(job),
    notices: log.notices,
  };
  return [inspection, isMissed ?? false];
}
