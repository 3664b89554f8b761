import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { readControl, type ReadOptions } from '../read-options';
import { findCoordinateColumns } from '../table/coordinate-columns';
import { findTimeColumns } from '../time/time-columns';
import { layerRows } from './layer-rows';
import type { SourceLayer, Wanted } from './source-layer';

/** One of the layers of a database, not yet read. */
export interface DatabaseLayer {
  title: string;
  count: number;
  read(mostFeatures?: number): SourceLayer;
}

export type LayerUse = Wanted | 'track';

const SAMPLE_FEATURES = 200;
/** A map's largest layer is as likely to be its contours or its addresses. */
const TELLING_NAMES = {
  lines: /road|street|route|highway|shape|link|edge|stra(ss|ß)e|tron[cç]on|weg/i,
  points: /stop|station|halte|arr[eê]t|parada/i,
  track: /track|trace|trip|gps|avl|position/i,
};

/** 0 for a layer of no use. A track is best given by points with times, and then by lines. */
function fitness(layer: DatabaseLayer, use: LayerUse): number {
  const sample = layer.read(SAMPLE_FEATURES);
  const holds = (wanted: Wanted): boolean => sample.features.some((feature) => feature[wanted].length > 0);
  const bonus = TELLING_NAMES[use].test(layer.title) ? 0.5 : 0;
  if (use !== 'track' && !holds(use)) return 0;
  if (use === 'lines' || (holds('lines') && !holds('points'))) return 2 + bonus;
  const rows = layerRows(sample, '', () => undefined);
  const isTimed = findTimeColumns(rows, {}) !== undefined;
  // A log may have been imported as a plain table.
  if (!holds('points')) return isTimed && findCoordinateColumns(rows, {}) ? 3 + bonus : 0;
  return (isTimed === (use === 'track') ? 3 : 1) + bonus;
}

/** The layer that the user names, or else the largest of those that suit their use best. There is at least one. */
export function chooseLayer(
  stored: DatabaseLayer[],
  use: LayerUse,
  file: string,
  options: ReadOptions,
  notify: Notify,
): DatabaseLayer {
  const layers = stored.toSorted((a, b) => b.count - a.count);
  if (layers.length === 1) return layers[0];
  const list = (some: DatabaseLayer[]): string => some.map(({ title }) => title).join(', ');
  if (options.layer) {
    const named = layers.find(({ title }) => title.toLowerCase() === options.layer?.toLowerCase());
    if (named) return named;
    const remedy = msg`Set ${readControl('layer')} to one of: ${list(layers)}.`;
    throw new OmmgpsError('bad-setting', msg`There is no layer "${options.layer}".`, remedy, { file });
  }
  const fits = layers.map((layer) => fitness(layer, use));
  const chosen = layers[fits.indexOf(Math.max(...fits))];
  const others = layers.filter((layer, i) => layer !== chosen && fits[i] > 0);
  if (others.length > 0) {
    const named = others.length > 4 ? msg`${list(others.slice(0, 3))} or ${others.length - 3} others` : list(others);
    const text = msg`Read the layer ${chosen.title}, and not ${named}. To change that, set ${readControl('layer')}.`;
    notify(notice('assumption', 'layer-chosen', text, { file }));
  }
  return chosen;
}
