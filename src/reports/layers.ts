import type { Detection } from '../engine/features';
import { beaconReport } from './beacons/beacon-layer';
import type { Layer, LayerId } from './layer';
import { pathLayer, trackLinesLayer, tripsLayer } from './tracks/line-layers';
import { positionsReport, rawFixesReport } from './tracks/position-layers';
import { gpsQualityReport } from './quality/gps-quality';
import { tripByTrip, type Report } from './report';
import type { ServiceInputs, ServiceReports } from './service-reports';

export interface LayerOptions extends ServiceInputs {
  /** Absent means every layer that the inputs allow. */
  layers?: LayerId[];
  beacons?: Detection[];
  /** Fields of the road layer to copy. */
  roadFields?: string[];
}

/** Unless asked for by name, these are left out of a run in which no trip was on a road. */
const NEED_ROADS: LayerId[] = ['path', 'gps_quality'];
/** And these, when they have no rows. */
const NEED_ROWS: LayerId[] = ['segment_speeds', 'deviations'];
/** The layers with local times and calls at stops. */
const OF_SERVICE: LayerId[] = [
  'trips',
  'stop_times',
  'stop_performance',
  'segment_speeds',
  'halts',
  'coverage',
  'deviations',
];

export function needsService(layers: LayerId[] | undefined): boolean {
  return !layers || layers.some((id) => OF_SERVICE.includes(id));
}

/**
 * The reports behind the layers, as one. A layer whose input is absent is left out, even if asked for.
 * @param service is wanted where `needsService`, and is then shown every trip.
 */
export function createReports(options: LayerOptions, service?: ServiceReports): Report {
  const { beacons, layers: asked, roadFields = [], notify = () => undefined } = options;
  const makers: Record<LayerId, () => Report | false | undefined> = {
    positions: () => positionsReport(roadFields),
    raw_fixes: rawFixesReport,
    track_lines: () => tripByTrip(trackLinesLayer),
    trips: () => service && tripByTrip((trips) => tripsLayer(trips, service.tripValues)),
    path: () => tripByTrip((trips) => pathLayer(trips, roadFields)),
    beacon_errors: () => beacons && beaconReport(beacons, notify),
    stop_times: () => service?.hasStops && service.stopTimes(),
    gps_quality: () => gpsQualityReport(roadFields),
    stop_performance: () => service?.hasStops && service.stopPerformance(),
    segment_speeds: () => service?.segmentSpeeds(),
    halts: () => service?.halts(),
    coverage: () => (asked ?? options.roads) && service?.coverage(roadFields),
    deviations: () => service?.deviations(),
  };
  const ids = [...new Set(asked ?? (Object.keys(makers) as LayerId[]))];
  const reports = ids.flatMap((id) => makers[id]() || []);
  let wasOnRoads = false;
  const isLeftOut = ({ spec: { id }, rowCount }: Layer): boolean =>
    !asked && (NEED_ROADS.includes(id) ? !wasOnRoads : NEED_ROWS.includes(id) && rowCount === 0);
  return {
    add(trip) {
      wasOnRoads ||= trip.result.path.length > 0;
      service?.add(trip);
      return reports.flatMap((report) => report.add(trip)).filter(({ rowCount }) => rowCount > 0);
    },
    *finish() {
      service?.finish();
      for (const report of reports) for (const layer of report.finish()) if (!isLeftOut(layer)) yield layer;
    },
  };
}
