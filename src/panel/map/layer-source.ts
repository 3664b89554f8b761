import type FeatureLayerView from '@arcgis/core/views/layers/FeatureLayerView';
import { OmmgpsError } from '../../engine/errors';
import type { LineSet, PointSet } from '../../engine/features';
import { msg } from '../../engine/message';
import type { ServiceSource } from '../../pipeline/job';
import type { View } from '../props';
import { addressOf, type MapEntry } from './catalogue';

/** The features that the analyst sees: the layer's own filter, and the one that widgets put on its view. */
async function chosenFeatures(
  entry: MapEntry,
  view: View | undefined,
  selectedIds: number[],
): Promise<Omit<ServiceSource, 'kind' | 'url'>> {
  const where = entry.filter?.() || undefined;
  const layerView = view?.allLayerViews.find(({ layer }) => layer === entry.features) as FeatureLayerView | undefined;
  let objectIds = selectedIds.length > 0 ? selectedIds : undefined;
  if (entry.features && layerView?.filter) {
    // It may be spatial or by time, which only the layer can work out.
    const shown = new Set((await entry.features.queryObjectIds(layerView.filter.createQuery())).map(Number));
    objectIds = objectIds?.filter((id) => shown.has(id)) ?? [...shown];
    if (objectIds.length === 0) {
      throw new OmmgpsError('empty-input', msg`The layer’s filter leaves no features.`, msg`Change the filter.`, {
        file: entry.title,
      });
    }
  }
  return { where, objectIds };
}

type LayerSource = ServiceSource | { kind: 'points'; points: PointSet } | { kind: 'lines'; lines: LineSet };

/** A service is left for the worker to fetch. A layer whose data is in the browser is read here. */
export async function layerSource(
  entry: MapEntry,
  view: View | undefined,
  selectedIds: number[],
): Promise<LayerSource> {
  const chosen = await chosenFeatures(entry, view, selectedIds);
  if (entry.url || !entry.features) return { kind: 'service', url: addressOf(entry), ...chosen };

  const query = { where: '1=1', outFields: ['*'], returnGeometry: true, outSpatialReference: { wkid: 4326 } };
  const found = await entry.features.queryFeatures({
    ...query,
    objectIds: chosen.objectIds,
    where: chosen.where ?? query.where,
  });
  if (found.exceededTransferLimit) {
    const problem = msg`The layer gives only its first ${found.features.length} features.`;
    throw new OmmgpsError('truncated-input', problem, msg`Filter the layer, or select part of it.`, {
      file: entry.title,
    });
  }
  const { linesFromEsriJson, pointsFromEsriJson } = await import('../../formats/readers/json/esri-json');
  return entry.holds === 'lines'
    ? { kind: 'lines', lines: await linesFromEsriJson(found.toJSON(), entry.title) }
    : { kind: 'points', points: await pointsFromEsriJson(found.toJSON(), entry.title) };
}
