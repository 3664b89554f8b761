import { metresPerDegreeLat, metresPerDegreeLon } from '../../src/engine/geodesy/ellipsoid';
import { emptyPositions, SOURCE } from '../../src/engine/positions';
import { columnNamed } from '../../src/reports/layer';
import { interpolate } from '../../src/engine/search-sorted';

export const START_MS = Date.UTC(2024, 4, 1, 8);

/** Metres east and north of a place in Berlin, where traffic keeps right. */
export const at = (eastM, northM = 0) => ({
  lonDeg: 13.4 + eastM / metresPerDegreeLon(52.5),
  latDeg: 52.5 + northM / metresPerDegreeLat(52.5),
});

/** A drawn path in whole metres east and north, with M if it has it. */
export function inMetres(path, stride = 2) {
  return Array.from({ length: path.length / stride }, (_, i) =>
    [
      (path[i * stride] - 13.4) * metresPerDegreeLon(52.5),
      (path[i * stride + 1] - 52.5) * metresPerDegreeLat(52.5),
      path[i * stride + 2],
    ]
      .slice(0, stride)
      .map((value) => Math.round(value) + 0),
  );
}

/**
 * A result as a method would give it. `corners` are metres east and north; a step is seconds, metres along the line
 * and a source. A step off the road has a place instead of a measure. `roads` are the measures at which roads end.
 */
export function drive(corners, steps, { tripId = 'trip', roads = undefined, properties = {} } = {}) {
  const routeM = [0];
  corners.slice(1).forEach(([x, y], i) => routeM.push(routeM[i] + Math.hypot(x - corners[i][0], y - corners[i][1])));
  const [lonDeg, latDeg] = ['lonDeg', 'latDeg'].map((axis) =>
    Float64Array.from(corners, (corner) => at(...corner)[axis]),
  );
  const ends = roads ?? [routeM.at(-1)];

  const positions = emptyPositions(steps.length);
  steps.forEach(([seconds, where, source = 'gps'], row) => {
    positions.timeMs[row] = START_MS + 1000 * seconds;
    positions.source[row] = SOURCE[source];
    if (source === 'none') return;
    const onLine = typeof where === 'number';
    positions.lonDeg[row] = onLine ? interpolate(routeM, lonDeg, where) : at(...where).lonDeg;
    positions.latDeg[row] = onLine ? interpolate(routeM, latDeg, where) : at(...where).latDeg;
    if (onLine) [positions.routeM[row], positions.traversal[row]] = [where, ends.findIndex((endM) => where <= endM)];
  });
  const placed = steps.filter(([, where]) => typeof where === 'number');
  const timeAt = (atM) =>
    START_MS +
    1000 *
      interpolate(
        placed.map((step) => step[1]),
        placed.map((step) => step[0]),
        atM,
      );
  const path = ends.map((endRouteM, i) => {
    const startRouteM = ends[i - 1] ?? 0;
    return {
      roadId: `road${i + 1}`,
      properties,
      forward: i % 2 === 0,
      entryTimeMs: timeAt(startRouteM),
      exitTimeMs: timeAt(endRouteM),
      startRouteM,
      endRouteM,
      confidence: 0.95,
    };
  });
  const lines = [{ firstRow: 0, endRow: steps.length, lonDeg, latDeg, routeM: Float64Array.from(routeM) }];
  return { trip: {}, result: { tripId, method: 'smooth', positions, path, lines, notices: [] } };
}

/** Ten metres a second, with a position every second, standing for `halts[m]` seconds at m metres. */
export function steady(lengthM, halts = {}) {
  const steps = [];
  for (let atM = 0; atM <= lengthM; atM += 10) {
    for (let i = 0; i <= (halts[atM] ?? 0); i++) steps.push([steps.length, atM]);
  }
  return steps;
}

export function columnOf(layer, name) {
  return [...columnNamed(layer, name)];
}

export function rowsOf(layer) {
  return Array.from({ length: layer.rowCount }, (_, row) =>
    Object.fromEntries(layer.spec.fields.map(({ name }, c) => [name, layer.columns[c][row]])),
  );
}
