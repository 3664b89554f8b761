import type { Layer, LayerSpec } from '../../reports/layer';

/** A layer that need not be in memory all at once. */
export interface OrderedLayer {
  spec: LayerSpec;
  /** Whether any line has more than one path. */
  multipart: boolean;
  /** Its rows in order, each run with all the fields of `spec`. */
  runs: Iterable<Layer>;
}

export function isMultipart({ geometry }: Layer): boolean {
  return geometry.kind === 'polyline' && geometry.paths.some((paths) => paths.length > 1);
}

export function asOrdered(layer: Layer): OrderedLayer {
  return { spec: layer.spec, multipart: isMultipart(layer), runs: [layer] };
}
