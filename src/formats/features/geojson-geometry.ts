import { isJsonObject } from '../text/json';
import { asArray, interleave, type SourceFeature } from './source-layer';

export function addGeometry(feature: SourceFeature, geometry: unknown): void {
  if (!isJsonObject(geometry) || typeof geometry.type !== 'string') return;
  const coordinates = asArray(geometry.coordinates);
  switch (geometry.type.toLowerCase()) {
    case 'point':
      if (coordinates.length > 0) feature.points.push(...interleave([coordinates]));
      break;
    case 'multipoint':
      for (const value of interleave(coordinates)) feature.points.push(value);
      break;
    case 'linestring':
      feature.lines.push(interleave(coordinates));
      break;
    case 'multilinestring':
      for (const part of coordinates) feature.lines.push(interleave(part));
      break;
    case 'polygon':
    case 'multipolygon':
      feature.hasPolygon = true;
      break;
    case 'geometrycollection':
      for (const member of asArray(geometry.geometries)) addGeometry(feature, member);
  }
}
