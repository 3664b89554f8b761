import { OmmgpsError } from '../../engine/errors';
import type { Detection, PointSet } from '../../engine/features';
import type { Bounds } from '../../engine/geodesy/bounds';
import type { Notify } from '../../engine/notices';
import type { Settings } from '../../engine/settings/table';
import type { Trip } from '../../engine/trip';
import { checkReadOptions, statesOdometerUnit } from '../../formats/read-options';
import { corridorOf, linesNear, tracesOf, type Trace } from './area';
import type { InputRole, Job, JobHost } from '../job';
import { loadOdometer, shareOdometer } from './load-odometer';
import { loadDrive, loadTrack } from './load-trips';
import type { MatchSetup } from '../workers';
import { throwIfCancelled } from '../cancel';
import { isSimulated } from './simulated';
import { loadDetections, loadLines, loadPoints, loadTerrain, type Reading } from './sources';

/** A job with every input read. */
export interface LoadedJob {
  trips: Trip[];
  setup: MatchSetup;
  beacons?: Detection[];
  reference?: Detection[];
  stops?: PointSet;
  simulated: boolean;
}

export function readingOf(job: Job, role: InputRole, host: JobHost, notify: Notify): Reading {
  throwIfCancelled(host.signal);
  return { host, notify, options: checkReadOptions(job.read?.[role] ?? {}) };
}

function checkInputs(job: Job, settings: Settings): void {
  if (job.track && job.observations) {
    const remedy = 'Give either the track (--track) or the observations (--obs).';
    throw new OmmgpsError('ambiguous', 'There is both a track and RINEX observations.', remedy);
  }
  if ((job.track || job.observations) && !job.route && !job.roads && settings.method !== 'raw') {
    const remedy = 'Give a route (--route) or a road layer (--roads), or choose the method raw for GPS alone.';
    throw new OmmgpsError('missing-input', 'There are no lines to match to.', remedy);
  }
}

async function loadSetup(
  job: Job,
  trips: Trip[],
  settings: Settings,
  reading: (role: InputRole) => Reading,
): Promise<MatchSetup> {
  let traces: Promise<Trace[]> | undefined;
  const getTraces = (): Promise<Trace[]> => (traces ??= tracesOf(trips, settings));
  const corridor = async (): Promise<Bounds[] | undefined> => {
    const boxes = await corridorOf(await getTraces());
    return boxes.length > 0 ? boxes : undefined;
  };
  // A route is fetched whole: with parts cut away, route_m would depend on the trip.
  const route = job.route && (await loadLines(job.route, async () => undefined, reading('route')));
  const roads = job.roads && (await loadLines(job.roads, corridor, reading('roads')));
  const lines = route ?? roads;
  const hasGnss = trips.some((trip) => trip.gnss);
  const setup: MatchSetup = { route, roads, needsGeoid: hasGnss, settings };
  if (!job.terrain) return setup;

  reading('terrain').host.progress?.({ stage: 'terrain', done: 0, total: 1 });
  const fixes = await getTraces();
  const alongLines = lines && (fixes.length === 0 || (route && hasGnss)) ? linesNear(lines, fixes) : [];
  const area = await corridorOf([...fixes, ...alongLines]);
  // With neither a fix nor a line, three satellites can still give a position somewhere on a terrain file.
  const wanted = area.length > 0 ? area : [{ westDeg: -180, southDeg: -90, eastDeg: 180, northDeg: 90 }];
  if (area.length === 0 && job.terrain.kind !== 'files' && job.terrain.kind !== 'terrain') {
    const remedy = 'Check that the navigation file is for the same day, or add the route (--route).';
    throw new OmmgpsError(
      'missing-input',
      'No epoch has a fix, so there is no telling where to fetch terrain.',
      remedy,
    );
  }
  const terrain = await loadTerrain(job.terrain, wanted, reading('terrain'));
  return { ...setup, terrain, needsGeoid: hasGnss || settings.terrainDatum === 'ellipsoid' };
}

export async function loadJob(job: Job, settings: Settings, host: JobHost, notify: Notify): Promise<LoadedJob> {
  const reading = (role: InputRole): Reading => readingOf(job, role, host, notify);
  checkInputs(job, settings);
  host.progress?.({ stage: 'reading', done: 0, total: 1 });
  let trips = job.track
    ? (await loadTrack(job.track, reading('track'))).trips
    : await loadDrive(job, reading('observations'));
  if (job.odometer) {
    const clockOffsetS = settings.odometerClockOffsetS ?? 0;
    const { log } = await loadOdometer(job.odometer, trips, reading('odometer'), clockOffsetS);
    const odometerUnitStated = statesOdometerUnit(reading('odometer').options);
    trips = shareOdometer(trips, log, clockOffsetS).map((trip) => ({ ...trip, odometerUnitStated }));
  }
  return {
    trips,
    beacons: job.beacons && (await loadDetections(job.beacons, reading('beacons'))),
    reference: job.reference && (await loadDetections(job.reference, reading('reference'))),
    stops: job.stops && (await loadPoints(job.stops, reading('stops'))),
    setup: await loadSetup(job, trips, settings, reading),
    simulated: isSimulated(job),
  };
}
