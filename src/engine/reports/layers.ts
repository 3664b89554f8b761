import type { Detection, PointSet } from '../features';
import type { Notify } from '../notices';
import type { Layer, LayerId } from './layer';
import type { MatchedTrip } from './matched-trip';
import { positionsLayer, rawFixesLayer } from './position-layers';

export interface LayerOptions {
  /** Absent means every layer that the inputs allow. */
  layers?: LayerId[];
  stops?: PointSet;
  beacons?: Detection[];
  /** Fields of the road layer to copy. */
  roadFields?: string[];
  notify?: Notify;
}

export function buildLayers(matched: MatchedTrip[], options: LayerOptions = {}): Partial<Record<LayerId, Layer>> {
  const layers: Partial<Record<LayerId, Layer>> = {};
  if (options.layers?.includes('positions') ?? true)
    layers.positions = positionsLayer(matched, options.roadFields ?? []);
  if (options.layers?.includes('raw_fixes') ?? true) layers.raw_fixes = rawFixesLayer(matched);
  return layers;
}
