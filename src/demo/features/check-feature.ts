import type { Cell } from '../../engine/features';
import type { Feature, FieldInfo, Geometry } from '../../services/rest-types';
import type { ServedLayer } from './served-layer';

export interface EditError {
  code: number;
  description: string;
}

const INTEGER_BITS: Record<string, number | undefined> = { esriFieldTypeSmallInteger: 16, esriFieldTypeInteger: 32 };
const UNSAFE_HTML = /<\s*(script|iframe|object|embed)\b|<[^>]*\son\w+\s*=/i;

/** The first reason for which ArcGIS would refuse to add the feature, with its code. */
export function checkFeature({ attributes = {}, geometry }: Feature, layer: ServedLayer): EditError | undefined {
  for (const [name, value] of Object.entries(attributes)) {
    const field = layer.field(name);
    if (!field) return { code: 1000, description: `There is no field ${name}.` };
    if (field.editable === false) return { code: 1023, description: `The field ${name} is not editable.` };
    if (typeof value === 'string' && UNSAFE_HTML.test(value))
      return { code: 1006, description: 'Unsafe HTML content.' };
    if (value !== null && !fits(value, field)) return { code: 1016, description: `Invalid value for ${name}.` };
  }
  const given = Object.keys(attributes).filter((name) => attributes[name] !== null);
  const unfilled = layer.fields.find(
    (field) =>
      field.nullable === false &&
      field.name !== layer.idField &&
      (field.defaultValue ?? null) === null &&
      !given.some((name) => layer.field(name) === field),
  );
  if (unfilled) return { code: 1001, description: `The field ${unfilled.name} cannot be null.` };
  if (geometry) return checkGeometry(geometry, layer);
  return layer.definition.quirks?.needsGeometry ? { code: 1015, description: 'Invalid geometry.' } : undefined;
}

function fits(value: Cell, { type, length = 255 }: FieldInfo): boolean {
  if (type === 'esriFieldTypeString') return typeof value === 'string' && value.length <= length;
  const bits = INTEGER_BITS[type];
  if (bits) return Number.isInteger(value) && Math.abs(Number(value)) < 2 ** (bits - 1);
  return type === 'esriFieldTypeDate' ? Number.isInteger(value) : typeof value === 'number';
}

function checkGeometry(geometry: Geometry, layer: ServedLayer): EditError | undefined {
  const { geometryType, hasZ = false, hasM = false } = layer.definition;
  const isPoint = geometryType === 'esriGeometryPoint';
  const paths = isPoint ? [[[geometry.x, geometry.y]]] : (geometry.paths ?? []);
  const givesZ = isPoint ? typeof geometry.z === 'number' : geometry.hasZ === true;
  const givesM = isPoint ? geometry.m !== undefined : geometry.hasM === true;
  const size = isPoint ? 2 : 2 + Number(givesZ) + Number(givesM);

  const isSound = (path: (typeof paths)[number]): boolean =>
    path.every((vertex) => vertex.length === size && Number.isFinite(vertex[0]) && Number.isFinite(vertex[1])) &&
    (isPoint || path.some(([x, y]) => x !== path[0][0] || y !== path[0][1]));
  if (paths.length === 0 || !paths.every(isSound)) return { code: 1015, description: 'Invalid geometry.' };
  if (hasZ && !givesZ) return { code: 1014, description: 'The geometry has no Z value.' };
  if (hasM && !givesM) return { code: 1002, description: 'The geometry has no M value.' };
  if (givesZ !== hasZ || givesM !== hasM) return { code: 1015, description: 'The layer has no Z or no M.' };
  return undefined;
}
