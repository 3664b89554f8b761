import { strToU8, zipSync } from 'fflate';
import { coordinates, geoJson } from '../files/layers';
import { LABEL } from '../files/label';
import { csv } from '../files/tables';
import type { Point } from '../plane';
import { Random } from '../random';
import type { DrivenTrip } from './drive';
import { DATE, MIDNIGHT_MS, ZONE, type FleetTrip } from './timetable';
import type { FleetTown } from './town';

const FIX_INTERVAL_S = 10;
const LANE_M = 2;
/** The receiver's error: a part that wanders, and a part that is new at each fix. */
const [WANDER_M, WANDER_S, NOISE_M] = [2, 400, 1.2];

const utcText = (timeS: number): string => new Date(MIDNIGHT_MS + Math.round(1000 * timeS)).toISOString();
const clockText = (timeS: number): string => new Date(1000 * timeS).toISOString().slice(11, 19);
const degrees = ({ plane }: FleetTown, point: Point): string[] =>
  coordinates(plane, point).map((value) => value.toFixed(6));

export function positionsText(town: FleetTown, driven: DrivenTrip[], seed: number): string {
  const rows = driven.flatMap(({ trip, way, events, unrecorded, measureAt }) => {
    const random = new Random(seed, `receiver ${trip.id}`);
    const [east, north] = [random.waves(WANDER_S), random.waves(WANDER_S)];
    const own: string[][] = [];
    const firstS = FIX_INTERVAL_S * Math.ceil(events[0].arrivalS / FIX_INTERVAL_S);
    for (let timeS = firstS; !unrecorded && timeS < events[events.length - 1].departureS; timeS += FIX_INTERVAL_S) {
      const { eastM, northM } = way.line.pointAt(measureAt(timeS), LANE_M);
      const fix = {
        eastM: eastM + WANDER_M * east(timeS) + random.normal(NOISE_M),
        northM: northM + WANDER_M * north(timeS) + random.normal(NOISE_M),
      };
      own.push([utcText(timeS), trip.vehicleId, trip.id, ...degrees(town, fix)]);
    }
    return own;
  });
  return csv(
    'time,vehicle_id,trip_id,lon,lat',
    rows.sort((a, b) => Date.parse(a[0]) - Date.parse(b[0])),
  );
}

export function streetsText(town: FleetTown): string {
  const features = [...town.blocks.values()].map(({ id, name, line }) => ({
    properties: { id, name },
    shape: line.points,
  }));
  return geoJson('Simulated roads', features, town.plane);
}

/** A GTFS feed. Only timepoints have times. */
export function feedBytes(town: FleetTown, trips: FleetTrip[]): Uint8Array {
  const lines = [...new Set(trips.map(({ line }) => line))];
  const stops = new Map(lines.flatMap((line) => line.stops).map((stop) => [stop.id, stop]));
  const routes = new Map(lines.map(({ routeId, routeName }) => [routeId, routeName]));
  const shapeIdOf = ({ routeId, directionId }: FleetTrip['line']): string => `${routeId}-${directionId}`;
  const tables = {
    agency: csv('agency_name,agency_url,agency_timezone', [[LABEL, 'https://example.org', ZONE]]),
    calendar_dates: csv('service_id,date,exception_type', [['morning', DATE.replaceAll('-', ''), 1]]),
    routes: csv(
      'route_id,route_short_name,route_long_name,route_type',
      [...routes].map(([id, name]) => [id, id, name, 3]),
    ),
    stops: csv(
      'stop_id,stop_name,stop_lon,stop_lat',
      [...stops.values()].map(({ id, name, point }) => [id, name, ...degrees(town, point)]),
    ),
    shapes: csv(
      'shape_id,shape_pt_sequence,shape_pt_lon,shape_pt_lat',
      lines.flatMap((line) =>
        line.way.line.points.map((point, i) => [shapeIdOf(line), i + 1, ...degrees(town, point)]),
      ),
    ),
    trips: csv(
      'route_id,service_id,trip_id,direction_id,block_id,shape_id',
      trips.map(({ id, line, vehicleId }) => [
        line.routeId,
        'morning',
        id,
        line.directionId,
        `block-${vehicleId}`,
        shapeIdOf(line),
      ]),
    ),
    stop_times: csv(
      'trip_id,arrival_time,departure_time,stop_id,stop_sequence',
      trips.flatMap(({ id, line, startS }) =>
        line.stops.map((stop, i) => {
          const time = stop.dueS === undefined ? '' : clockText(startS + stop.dueS);
          return [id, time, time, stop.id, i + 1];
        }),
      ),
    ),
  };
  const entries = Object.entries(tables).map(([name, text]) => [`${name}.txt`, strToU8(text)]);
  // Unpacked, so that the label can be read in the file's head. The fixed date keeps the bytes the same.
  return zipSync(Object.fromEntries(entries), { level: 0, mtime: `${DATE}T12:00:00` });
}
