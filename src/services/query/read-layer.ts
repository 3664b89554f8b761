import { OmmgpsError } from '../../engine/errors';
import type { Bounds } from '../../engine/geodesy/bounds';
import { msg } from '../../engine/message';
import { notice } from '../../engine/notices';
import { parseAddress } from '../address';
import { batchesOf, mapConcurrently } from '../batches';
import { Connection, type ServiceOptions } from '../connection';
import type { Feature, SpatialReference } from '../rest-types';
import { attributeDecoder } from './attributes';
import { queryFeatures } from './query-features';
import { queryIds, type QueryFilter } from './query-ids';
import { GEOMETRY_TYPES, openLayer, type GeometryKind, type ServiceLayer } from './service-layer';
import { allOf, anyValue } from './where';

export interface LayerSource {
  url: string;
  /** The layer's filter. */
  where?: string;
  /** The layer's selection. An empty one stands for the whole layer, as in ArcGIS. */
  objectIds?: number[];
}

export interface ReadLayerOptions extends ServiceOptions {
  /** Only features that touch one of these boxes are read. A selection is read wherever it lies. */
  corridor?: Bounds[];
}

interface ReadLayer {
  name: string;
  featureSet: { geometryType: string; spatialReference: SpatialReference; features: Feature[] };
}

const MOST_FEATURES = 5_000_000;
const IDS_IN_CLAUSE = 500;

export async function readLayer(
  source: LayerSource,
  kind: GeometryKind,
  options: ReadLayerOptions,
): Promise<ReadLayer> {
  const layer = await openLayer(new Connection(source.url, options), kind);
  const file = layer.connection.url;
  const where = allOf(parseAddress(source.url).where, source.where);
  const filters = filtersFor(layer, where, source.objectIds ?? [], options.corridor);
  const idLists = await mapConcurrently(filters, (filter) => queryIds(layer, filter));
  const ids = [...new Set(idLists.flat())].sort((a, b) => a - b);
  if (ids.length > MOST_FEATURES) {
    const problem = msg`The layer has ${ids.length} features to read, and the limit is ${MOST_FEATURES}.`;
    throw new OmmgpsError('too-large', problem, msg`Filter the layer, or select part of it.`, { file });
  }

  const params = { outFields: '*', returnGeometry: 'true', outSR: '4326' };
  const { features, spatialReference } = await queryFeatures(layer, ids, params, options.progress);
  if (features.length === 0)
    throw nothingToRead(
      layer,
      where,
      source,
      filters.some((filter) => filter.geometry),
    );
  if (features.length < ids.length) {
    const message = msg`${ids.length - features.length} of ${ids.length} features were listed but not sent. They may just have been deleted.`;
    options.notify?.(notice('warning', 'features-vanished', message, { file }));
  }
  const decode = attributeDecoder(layer);
  for (const feature of features) feature.attributes = decode(feature.attributes);
  return {
    name: layer.name,
    featureSet: { geometryType: GEOMETRY_TYPES[kind], spatialReference: spatialReference ?? { wkid: 4326 }, features },
  };
}

function filtersFor(layer: ServiceLayer, where: string, selection: number[], corridor?: Bounds[]): QueryFilter[] {
  // Older servers ignore `where` beside `objectIds`, so the selection goes into the clause.
  if (selection.length > 0) {
    const batches = batchesOf(selection.map(Number), IDS_IN_CLAUSE);
    return batches.map((ids) => ({ where: allOf(where, anyValue(layer.idField, ids)) }));
  }
  if (!corridor?.length || !layer.info.geometryType) return [{ where }];
  return corridor.map((box) => ({
    // Koop joins the box to the clause with a bare AND.
    where: /\bor\b/i.test(where) ? `(${where})` : where,
    geometry: JSON.stringify({
      xmin: box.westDeg,
      ymin: box.southDeg,
      xmax: box.eastDeg,
      ymax: box.northDeg,
      spatialReference: { wkid: 4326 },
    }),
    geometryType: 'esriGeometryEnvelope',
    spatialRel: 'esriSpatialRelIntersects',
    inSR: '4326',
  }));
}

function nothingToRead(layer: ServiceLayer, where: string, source: LayerSource, inCorridor: boolean): OmmgpsError {
  const place = { file: layer.connection.url };
  const narrowed = where !== '1=1' || Boolean(source.objectIds?.length);
  const none = narrowed
    ? msg`The layer "${layer.name}" has no features that pass its filter and selection`
    : msg`The layer "${layer.name}" has no features`;
  if (!inCorridor) {
    return new OmmgpsError(
      'empty-input',
      msg`${none}.`,
      narrowed ? msg`Widen or clear them.` : msg`Pick another layer.`,
      place,
    );
  }
  const remedy = msg`Pick a layer that covers the trip, and check that longitude and latitude are not swapped.`;
  return new OmmgpsError('no-overlap', msg`${none} near the track.`, remedy, place);
}
