import type { Cell } from '../../engine/features';
import { DOUBTFUL_BELOW, SOURCE, SOURCES, type Positions } from '../../engine/positions';
import { visitPart } from '../geometry/driven-line';
import type { Layer } from '../layer';
import { LayerBuilder } from '../layer-builder';
import type { MatchedTrip } from '../matched-trip';
import { meanOf } from '../sums/mean';
import { Pen } from '../geometry/pen';
import { LAYER_SPECS } from '../specs';
import { TripTrace } from './trip-trace';

const isValue = (value: number): boolean => !Number.isNaN(value);

function speedMps(lengthM: number, durationS: number): number {
  return durationS > 0 ? lengthM / durationS : NaN;
}

function doubtfulPercent({ confidence }: Positions): number {
  const judged = confidence.filter(isValue);
  return (100 * judged.filter((value) => value < DOUBTFUL_BELOW).length) / judged.length;
}

function spanValues({ timeMs }: Positions, firstRow: number, endRow: number, lengthM: number): Record<string, Cell> {
  const times = timeMs.subarray(firstRow, endRow);
  const [startMs, endMs] = [times.find(isValue) ?? NaN, times.findLast(isValue) ?? NaN];
  const durationS = (endMs - startMs) / 1000;
  return {
    start_utc: startMs,
    end_utc: endMs,
    duration_s: durationS,
    length_m: lengthM,
    mean_speed_mps: speedMps(lengthM, durationS),
  };
}

/** One line for each run of positions with the same source. It starts where the run before it ended. */
export function trackLinesLayer(trips: MatchedTrip[]): Layer {
  const builder = new LayerBuilder(LAYER_SPECS.track_lines);
  for (const { result } of trips) {
    const { positions } = result;
    const trace = new TripTrace(result);
    for (let firstRow = 0, endRow = 1; firstRow < positions.length; firstRow = endRow++) {
      const source = positions.source[firstRow];
      while (endRow < positions.length && positions.source[endRow] === source && trace.joinsPrevious(endRow)) endRow++;
      if (source === SOURCE.none) continue;
      const fromRow = trace.joinsPrevious(firstRow) ? firstRow - 1 : firstRow;
      const { paths, lengthM } = trace.draw(fromRow, endRow, true);
      const values = {
        trip_id: result.tripId,
        source: SOURCES[source],
        ...spanValues(positions, fromRow, endRow, lengthM),
        positions: endRow - firstRow,
        mean_sigma_m: meanOf(positions.sigmaM.subarray(firstRow, endRow)),
      };
      builder.addLine(values, paths);
    }
  }
  return builder.build();
}

export function tripsLayer(trips: MatchedTrip[], serviceValues: (trip: MatchedTrip) => Record<string, Cell>): Layer {
  const builder = new LayerBuilder(LAYER_SPECS.trips);
  for (const trip of trips) {
    const { result } = trip;
    const { positions } = result;
    const { paths, lengthM } = new TripTrace(result).draw(0, positions.length, false);
    const percent = (count: number): number => (100 * count) / positions.length;
    const counts = SOURCES.map(() => 0);
    for (const source of positions.source) counts[source]++;
    const values = {
      trip_id: result.tripId,
      method: result.method,
      route_name: result.routeName ?? null,
      ...spanValues(positions, 0, positions.length, counts[SOURCE.none] < positions.length ? lengthM : NaN),
      positions: positions.length,
      fix_percent: percent(positions.rawLonDeg.reduce((count, lonDeg) => count + Number(isValue(lonDeg)), 0)),
      ...Object.fromEntries(SOURCES.map((name, source) => [`${name}_percent`, percent(counts[source])])),
      mean_sigma_m: meanOf(positions.sigmaM),
      mean_offset_m: meanOf(positions.offsetM),
      odometer_factor: positions.odometerFactor.findLast(isValue) ?? null,
      odometer_clock_s: result.odometerClockOffsetS ?? null,
      warnings: result.notices.filter(({ level }) => level === 'warning').length,
      ...serviceValues(trip),
      confidence: meanOf(positions.confidence),
      doubtful_percent: doubtfulPercent(positions),
    };
    builder.addLine(values, paths);
  }
  return builder.build();
}

/** One row a traversal, in driving order. */
export function pathLayer(trips: MatchedTrip[], roadFields: string[]): Layer {
  const builder = new LayerBuilder(LAYER_SPECS.path);
  for (const { result } of trips) {
    const { tripId, path, lines } = result;
    path.forEach(({ roadId, properties, forward, entryTimeMs, exitTimeMs, startRouteM, endRouteM, confidence }, i) => {
      const pen = new Pen(false);
      for (const line of lines) {
        const [fromM, toM] = [
          Math.max(startRouteM, line.routeM[0]),
          Math.min(endRouteM, line.routeM[line.routeM.length - 1]),
        ];
        if (fromM < toM) visitPart(line, fromM, toM, pen);
        pen.lift();
      }
      const lengthM = endRouteM - startRouteM;
      const values = {
        trip_id: tripId,
        road_id: roadId,
        direction: forward ? 'forward' : 'backward',
        entry_utc: entryTimeMs,
        exit_utc: exitTimeMs,
        length_m: lengthM,
        sequence: i + 1,
        mean_speed_mps: speedMps(lengthM, (exitTimeMs - entryTimeMs) / 1000),
        confidence,
      };
      builder.addLine(values, pen.finish().paths, properties);
    });
  }
  return builder.build(roadFields);
}
