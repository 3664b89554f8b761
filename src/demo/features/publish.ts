import type { Cell, LineSet, PointSet } from '../../engine/features';
import { boundsOf, joinBounds, type Bounds } from '../../engine/geodesy/bounds';
import type { FieldSpec } from '../../reports/layer';
import { esriFields } from '../../formats/write/esri-features';
import { WHOLE_WORLD } from '../../services/layer-definition';
import { GEOMETRY_TYPES } from '../../services/query/service-layer';
import type { Geometry } from '../../services/rest-types';
import { ServedLayer } from './served-layer';

export type FeatureSource = LineSet | PointSet;
type SourceFeature = FeatureSource['features'][number];

const GREY = [150, 150, 150, 255];
const SYMBOLS = {
  polyline: { type: 'esriSLS', style: 'esriSLSSolid', color: GREY, width: 1 },
  point: { type: 'esriSMS', style: 'esriSMSSquare', color: GREY, size: 4 },
};

function verticesOf(feature: SourceFeature): number[][][] {
  if (!('parts' in feature)) return Number.isFinite(feature.lonDeg) ? [[[feature.lonDeg, feature.latDeg]]] : [];
  return feature.parts.map((part) => Array.from({ length: part.length / 2 }, (_, i) => [part[2 * i], part[2 * i + 1]]));
}

export function boundsOfSources(sources: FeatureSource[]): Bounds | undefined {
  const boxes = sources.flatMap(({ features }) => {
    const vertices = features.map(verticesOf).flat(2);
    return (
      boundsOf(
        vertices.map(([lonDeg]) => lonDeg),
        vertices.map(([, latDeg]) => latDeg),
      ) ?? []
    );
  });
  return boxes.length > 0 ? boxes.reduce(joinBounds) : undefined;
}

function fieldSpec(name: string, values: Cell[]): FieldSpec {
  const present = values.filter((value) => value !== null);
  if (present.length === 0 || present.some((value) => typeof value === 'string'))
    return { name, alias: name, type: 'string' };
  return { name, alias: name, type: present.every((value) => value === (Number(value) | 0)) ? 'integer' : 'double' };
}

/** A read-only layer of the lines or points. */
export function publish(title: string, source: FeatureSource): ServedLayer {
  const features: SourceFeature[] = source.features;
  const geometry = features.some((feature) => 'parts' in feature) ? 'polyline' : 'point';
  const names = [...new Set(features.flatMap(({ properties }) => Object.keys(properties)))];
  const specs = names.map((name) =>
    fieldSpec(
      name,
      features.map(({ properties }) => properties[name] ?? null),
    ),
  );
  const fields = esriFields({ id: 'positions', title, geometry, fields: specs });
  const box = boundsOfSources([source]);
  const layer = new ServedLayer({
    name: title,
    geometryType: GEOMETRY_TYPES[geometry],
    fields: [{ name: 'OBJECTID', type: 'esriFieldTypeOID' }, ...fields],
    capabilities: 'Query',
    extent: {
      ...WHOLE_WORLD,
      ...(box && { xmin: box.westDeg, ymin: box.southDeg, xmax: box.eastDeg, ymax: box.northDeg }),
    },
    drawingInfo: { renderer: { type: 'simple', symbol: SYMBOLS[geometry] } },
  });
  for (const feature of features) {
    const paths = verticesOf(feature);
    const shape: Geometry | undefined =
      geometry === 'polyline' ? { paths } : paths[0] && { x: paths[0][0][0], y: paths[0][0][1] };
    const values = fields.map(({ name }, c) => {
      const value = feature.properties[names[c]] ?? null;
      return [name, value !== null && specs[c].type === 'string' ? String(value) : value];
    });
    layer.insert(Object.fromEntries(values), shape);
  }
  return layer;
}
