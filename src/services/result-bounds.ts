import { boundsOf, joinBounds, type Bounds } from '../engine/geodesy/bounds';
import type { Layer } from '../reports/layer';

function boundsOfLayer({ spec, geometry }: Layer): Bounds[] {
  if (geometry.kind === 'point') return [boundsOf(geometry.lonDeg, geometry.latDeg) ?? []].flat();
  const stride = spec.hasM ? 3 : 2;
  return geometry.paths.flat().flatMap((path) => {
    const axis = (offset: number): Float64Array => path.filter((_, i) => i % stride === offset);
    return boundsOf(axis(0), axis(1)) ?? [];
  });
}

/** The box around a result. Raw fixes are left out, since a wild one can lie anywhere on Earth. */
export function resultBounds(layers: Layer[]): Bounds | undefined {
  const boxes = layers.filter(({ spec }) => spec.id !== 'raw_fixes').flatMap(boundsOfLayer);
  return boxes.length > 0 ? boxes.reduce(joinBounds) : undefined;
}
