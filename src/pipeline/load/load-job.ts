import { OmmgpsError } from '../../engine/errors';
import type { Detection, PointSet } from '../../engine/features';
import type { Bounds } from '../../engine/geodesy/bounds';
import { aside, msg } from '../../engine/message';
import { inputControl } from '../../engine/settings/inputs';
import type { Notify } from '../../engine/notices';
import { findOnewayField } from '../../engine/roads/network/oneway-field';
import type { Settings } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import { checkReadOptions, statesOdometerUnit } from '../../formats/read-options';
import { corridorOf, corridorOfParts, linesNear, tracesOf, type Trace } from './area';
import type { InputRole, Job, JobHost } from '../job';
import { loadOdometer, odometerSharer } from './load-odometer';
import { loadDrive, loadTrack, openIfLarge } from './load-trips';
import type { MatchSetup } from '../workers';
import { throwIfCancelled } from '../cancel';
import { loadTimetable, scheduleOf, withTimetable } from '../timetable/load-timetable';
import { placeOf, type ZoneClues } from '../timetable/report-zone';
import type { PlannedTrip } from '../timetable/trip-planner';
import type { Schedule } from '../../reports/timetable/schedule';
import { planLargeTrack, planTrips } from './plan-trips';
import { isSimulated } from './simulated';
import { loadDetections, loadLines, loadPoints, loadTerrain, type Reading } from './sources';
import { missesLines, tripsAsWitness, witnessesOf } from './witnesses';
import { mapTrips, type LargeTrack } from './trip-parts';

/** A job with every input read. */
export interface LoadedJob {
  /** Empty when the track is large. */
  trips: PlannedTrip[];
  large?: LargeTrack;
  setup: MatchSetup;
  beacons?: Detection[];
  reference?: Detection[];
  stops?: PointSet;
  schedule?: Schedule;
  zoneClues: ZoneClues;
  simulated: boolean;
}

export function readingOf(job: Job, role: InputRole, host: JobHost, notify: Notify): Reading {
  throwIfCancelled(host.signal);
  const witnesses = role === 'track' ? witnessesOf(job, (other) => readingOf(job, other, host, notify)) : undefined;
  return { host, notify, options: checkReadOptions(job.read?.[role] ?? {}), witnesses };
}

function checkInputs(job: Job, settings: Settings): void {
  if (job.track && job.observations) {
    const remedy = msg`Give either the track ${aside(inputControl('track'))} or the observations ${aside(inputControl('observations'))}.`;
    throw new OmmgpsError('ambiguous', msg`There is both a track and RINEX observations.`, remedy);
  }
  if ((job.track || job.observations) && !job.route && !job.roads && !job.gtfs && settings.method !== 'raw') {
    const remedy = msg`Give a route ${aside(inputControl('route'))} or a road layer ${aside(inputControl('roads'))}, or choose the method raw for GPS alone.`;
    throw new OmmgpsError('missing-input', msg`There are no lines to match to.`, remedy);
  }
}

async function loadSetup(
  job: Job,
  { trips, large }: Pick<LoadedJob, 'trips' | 'large'>,
  settings: Settings,
  reading: (role: InputRole) => Reading,
): Promise<MatchSetup> {
  let traces: Promise<Trace[]> | undefined;
  const getTraces = (): Promise<Trace[]> => (traces ??= tracesOf(large?.sample ?? trips, settings));
  let largeArea: Promise<Bounds[]> | undefined;
  const areaWith = async (more: Trace[]): Promise<Bounds[]> =>
    large
      ? [...(await (largeArea ??= corridorOfParts(large))), ...(await corridorOf(more))]
      : corridorOf([...(await getTraces()), ...more]);
  const corridor = async (): Promise<Bounds[] | undefined> => {
    const boxes = await areaWith([]);
    return boxes.length > 0 ? boxes : undefined;
  };
  // A route is fetched whole: with parts cut away, route_m would depend on the trip.
  const route = job.route && (await loadLines(job.route, async () => undefined, reading('route')));
  const roads = job.roads && (await loadLines(job.roads, corridor, reading('roads')));
  const lines = route ?? roads;
  const hasGnss = trips.some((trip) => trip.gnss);
  const tracks = (large?.sample ?? trips).flatMap(({ track }) => track ?? []);
  const oneway = roads && findOnewayField(roads, tracks, settings, reading('roads').notify);
  const setup: MatchSetup = { route, roads, needsGeoid: hasGnss, settings: { ...settings, ...oneway } };
  if (!job.terrain) return setup;

  reading('terrain').host.progress?.({ stage: 'terrain', done: 0, total: 1 });
  const fixes = await getTraces();
  const alongLines = lines && (fixes.length === 0 || (route && hasGnss)) ? linesNear(lines, fixes) : [];
  const area = await areaWith(alongLines);
  // With neither a fix nor a line, three satellites can still give a position somewhere on a terrain file.
  const wanted = area.length > 0 ? area : [{ westDeg: -180, southDeg: -90, eastDeg: 180, northDeg: 90 }];
  if (area.length === 0 && job.terrain.kind !== 'files' && job.terrain.kind !== 'terrain') {
    const remedy = msg`Check that the navigation file is for the same day, or add the route ${aside(inputControl('route'))}.`;
    throw new OmmgpsError(
      'missing-input',
      msg`No epoch has a fix, so there is no telling where to fetch terrain.`,
      remedy,
    );
  }
  const terrain = await loadTerrain(job.terrain, wanted, reading('terrain'));
  return { ...setup, terrain, needsGeoid: hasGnss || settings.terrainDatum === 'ellipsoid' };
}

async function loadRest(
  job: Job,
  { trips, large, schedule }: Pick<LoadedJob, 'trips' | 'large' | 'schedule'>,
  settings: Settings,
  reading: (role: InputRole) => Reading,
): Promise<LoadedJob> {
  const sample = large?.sample ?? trips;
  const ofTheTrips = (role: InputRole): Reading => ({ ...reading(role), witnesses: tripsAsWitness(sample) });
  let withOdometer = (some: Trip[]): Trip[] => some;
  if (job.odometer) {
    const clockOffsetS = settings.odometerClockOffsetS ?? 0;
    const logs = await loadOdometer(job.odometer, sample, reading('odometer'), clockOffsetS);
    const odometerUnitStated = statesOdometerUnit(reading('odometer').options);
    const share = await odometerSharer(sample, logs, clockOffsetS, reading('odometer').notify);
    withOdometer = (some) => share(some).map((trip) => (trip.odometer ? { ...trip, odometerUnitStated } : trip));
  }
  const loaded = {
    trips: withOdometer(trips),
    large: large && mapTrips(large, withOdometer),
    beacons: job.beacons && (await loadDetections(job.beacons, ofTheTrips('beacons'))),
    reference: job.reference && (await loadDetections(job.reference, ofTheTrips('reference'))),
    stops: job.stops && (await loadPoints(job.stops, reading('stops'))),
    setup: await loadSetup(job, { trips, large }, settings, reading),
    simulated: isSimulated(job),
  };
  const place = placeOf(large?.sample ?? trips, loaded.setup.route ?? loaded.setup.roads);
  return { ...loaded, schedule, zoneClues: { names: [schedule?.zone.name, job.read?.track?.timeZone], place } };
}

/** With `inParts`, a large track is left on disk, for the caller to close. */
export async function loadJob(
  given: Job,
  settings: Settings,
  host: JobHost,
  notify: Notify,
  inParts = false,
): Promise<LoadedJob> {
  const job = await withTimetable(given, settings);
  const reading = (role: InputRole): Reading => readingOf(job, role, host, notify);
  checkInputs(job, settings);
  host.progress?.({ stage: 'reading', done: 0, total: 1 });
  const timetable = job.gtfs && (await loadTimetable(job.gtfs, reading('gtfs').options, notify));
  const schedule = timetable && (await scheduleOf(timetable, settings, notify));
  const planning = { job, schedule, notify };
  const large = inParts ? await openIfLarge(job.track, reading('track')) : undefined;
  try {
    if (large)
      return await loadRest(job, { trips: [], large: planLargeTrack(large, planning), schedule }, settings, reading);
  } catch (error) {
    large?.close();
    throw error;
  }
  const track = job.track && (await loadTrack(job.track, reading('track')));
  const trips = track
    ? planTrips(track.trips, track.recognised, planning)
    : await loadDrive(job, reading('observations'));
  const loaded = await loadRest(job, { trips, schedule }, settings, reading);
  const lines = loaded.setup.route ?? loaded.setup.roads;
  if (!job.track || !lines || !missesLines(trips, lines)) return loaded;
  // Names that seemed sure may be the wrong way round, or lack a sign.
  const doubting = { ...reading('track'), witnesses: { ...reading('track').witnesses, missedLines: true } };
  const again = await loadTrack(job.track, doubting);
  if (missesLines(again.trips, lines)) return loaded;
  return loadRest(job, { trips: planTrips(again.trips, again.recognised, planning), schedule }, settings, reading);
}
