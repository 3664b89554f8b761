import { distanceM } from '../../engine/geodesy/distance';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { columnNamed, type Layer } from '../../reports/layer';
import { loadGeoid } from '../../formats/terrain/geoid';
import { heightUnitM } from '../../formats/terrain/raster';
import { pathsAt, pointAt } from '../../formats/write/values';
import type { ServiceLayer } from '../query/service-layer';
import type { Geometry, SpatialReference } from '../rest-types';
import { knownProjection } from '../spatial-reference';
import { numberAt } from './trip-identity';

/** A layer's geometry in the spatial reference of a target, with the Z and M that the target wants. */
export interface GeometryPlan {
  spatialReference: SpatialReference;
  geometryAt: (row: number) => Geometry | undefined;
  /** Longitude and latitude of the first vertex, or NaN. */
  startOf: (geometry: Geometry | null | undefined) => [number, number];
  isSame: (sent: Geometry | undefined, stored: Geometry | null | undefined) => boolean;
}

/** A store snaps vertices to its own grid, which is finer than this. */
const SAME_PLACE_M = 0.005;
const SAME_Z_OR_M = 0.005;

export async function planGeometry(layer: Layer, target: ServiceLayer, notify: Notify): Promise<GeometryPlan> {
  const { hasZ = false, hasM = false, zDefault = 0 } = target.info;
  const file = target.connection.url;
  const stated = target.info.spatialReference ?? target.info.extent?.spatialReference;
  const { spatialReference, fromWgs84: project, toWgs84: unproject } = await knownProjection(stated, file, notify);
  const heights = columnNamed(layer, 'height_m');
  const measures = columnNamed(layer, 'route_m');
  const toZ = hasZ ? await zConverter(target) : (): number => NaN;
  if (layer.spec.hasM && !hasM) {
    const message = msg`The layer "${target.name}" cannot hold M values, so the lines are saved without them.`;
    notify(notice('warning', 'm-left-out', message, { file }));
  }
  if (hasZ) {
    const message = msg`The layer "${target.name}" needs Z values: ${zDefault} stands in where there is no height.`;
    notify(notice('assumption', 'z-default', message, { file }));
  }

  const point = (row: number): Geometry | undefined => {
    const at = pointAt(layer, row);
    if (!at) return undefined;
    const [x, y] = project(...at);
    const z = toZ(numberAt(heights, row), ...at);
    const m = numberAt(measures, row);
    return {
      x,
      y,
      ...(hasZ && { z: Number.isFinite(z) ? z : zDefault }),
      ...(hasM && { m: Number.isFinite(m) ? m : 0 }),
      spatialReference,
    };
  };
  const line = (row: number): Geometry | undefined => {
    let alongM = 0;
    const paths = pathsAt(layer, row, true).map((path) =>
      path.map(([lonDeg, latDeg, m], i) => {
        if (i > 0) alongM += distanceM(path[i - 1][0], path[i - 1][1], lonDeg, latDeg);
        return [
          ...project(lonDeg, latDeg),
          ...(hasZ ? [zDefault] : []),
          ...(hasM ? [Number.isFinite(m) ? m : alongM] : []),
        ];
      }),
    );
    // ArcGIS refuses a line of no length.
    const drawn = paths.filter((path) => path.some(([x, y]) => x !== path[0][0] || y !== path[0][1]));
    return drawn.length > 0 ? { paths: drawn, hasZ, hasM, spatialReference } : undefined;
  };

  const isSameVertex = (a: number[], b: number[]): boolean =>
    a.every((value, axis) => axis < 2 || Math.abs(value - b[axis]) <= SAME_Z_OR_M) &&
    ((a[0] === b[0] && a[1] === b[1]) || distanceM(...unproject(a[0], a[1]), ...unproject(b[0], b[1])) <= SAME_PLACE_M);
  return {
    spatialReference,
    geometryAt: layer.geometry.kind === 'point' ? point : line,
    startOf: (geometry) => {
      const [first] = verticesOf(geometry);
      return first ? unproject(first[0], first[1]) : [NaN, NaN];
    },
    isSame: (sent, stored) => {
      const [a, b] = [verticesOf(sent), verticesOf(stored)];
      return a.length === b.length && a.every((vertex, i) => isSameVertex(vertex, b[i]));
    },
  };
}

function verticesOf(geometry: Geometry | null | undefined): number[][] {
  if (geometry?.paths) return geometry.paths.flat().map((vertex) => vertex.map(Number));
  // An empty point comes back with x as null or "NaN".
  if (typeof geometry?.x !== 'number') return [];
  return [[geometry.x, geometry.y, geometry.z, geometry.m].filter((value) => typeof value === 'number')];
}

/** From metres above sea level to the target's own height model. */
async function zConverter(target: ServiceLayer): Promise<(heightM: number, lonDeg: number, latDeg: number) => number> {
  const model = target.info.heightModelInfo;
  const metresPerUnit = heightUnitM(model?.heightUnit) ?? 1;
  const geoid = model?.heightModel === 'ellipsoidal' ? await loadGeoid() : undefined;
  return (heightM, lonDeg, latDeg) => (heightM + (geoid?.(lonDeg, latDeg) ?? 0)) / metresPerUnit;
}
