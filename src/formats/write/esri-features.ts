import type { Cell } from '../../engine/features';
import type { FieldSpec, Layer, LayerSpec } from '../../reports/layer';
import { pathsAt, pointAt, valueReader } from './values';

const FIELD_TYPES = {
  string: 'esriFieldTypeString',
  double: 'esriFieldTypeDouble',
  integer: 'esriFieldTypeInteger',
  date: 'esriFieldTypeDate',
} as const;

interface EsriField {
  name: string;
  alias: string;
  type: (typeof FIELD_TYPES)[FieldSpec['type']];
  length?: number;
}

/** In WGS 84. */
type EsriGeometry = { x: number; y: number } | { paths: number[][][]; hasM?: true };

export interface EsriFeature {
  attributes: Record<string, Cell>;
  /** Absent for a row without a position. */
  geometry?: EsriGeometry;
}

const LONGEST_NAME = 30;
/** Names that ArcGIS keeps for itself, or that its databases refuse. */
const RESERVED = new Set(
  (
    'objectid oid fid globalid shape shape_length shape_area shape__length shape__area add alter and between by column ' +
    'create date day delete drop exists for from group hour in insert into is like minute month not null or order ' +
    'second select set table text time timestamp update user values where year zone'
  ).split(' '),
);

/**
 * One for each field of the spec, in order. A name that ArcGIS would refuse is mended, and stays whole as the alias.
 * The object id is not among them: it belongs to whoever stores the features.
 */
export function esriFields(spec: LayerSpec, alsoReserved?: Set<string>): EsriField[] {
  const mended = spec.fields.map(({ name }) => mendedName(name, alsoReserved));
  // A name that was fine as it stood is never displaced by a mended one.
  const taken = new Set(mended.filter((name, c) => name === spec.fields[c].name).map((name) => name.toLowerCase()));
  return spec.fields.map((field, c) => {
    let name = mended[c];
    for (let n = 2; name !== field.name && taken.has(name.toLowerCase()); n++) {
      name = `${mended[c].slice(0, LONGEST_NAME - `_${n}`.length)}_${n}`;
    }
    taken.add(name.toLowerCase());
    const described = { name, alias: field.alias, type: FIELD_TYPES[field.type] };
    return field.type === 'string' ? { ...described, length: field.length ?? 255 } : described;
  });
}

function mendedName(name: string, alsoReserved?: Set<string>): string {
  const unaccented = name.normalize('NFKD').replace(/\p{M}/gu, '');
  const plain = /^\w+$/.test(unaccented) ? unaccented : unaccented.replace(/\W+/g, '_').replace(/^_|_$/g, '');
  const lettered = /^[a-z]/i.test(plain) ? plain : `field_${plain}`;
  const isReserved = RESERVED.has(lettered.toLowerCase()) || alsoReserved?.has(lettered.toLowerCase());
  return isReserved ? `${lettered}_` : lettered.slice(0, LONGEST_NAME);
}

const attributeReaders = new WeakMap<Layer, [name: string, valueAt: (row: number) => Cell][]>();

/** Attributes are named as by `esriFields`. Dates are UTC milliseconds since 1970. */
export function esriFeature(layer: Layer, row: number): EsriFeature {
  let readers = attributeReaders.get(layer);
  if (readers?.length !== layer.columns.length) {
    readers = esriFields(layer.spec).map(({ name }, c) => [name, valueReader(layer.spec.fields[c], layer.columns[c])]);
    attributeReaders.set(layer, readers);
  }
  const attributes: Record<string, Cell> = {};
  for (const [name, valueAt] of readers) attributes[name] = valueAt(row);
  const geometry = esriGeometry(layer, row);
  return geometry ? { attributes, geometry } : { attributes };
}

export function esriGeometry(layer: Layer, row: number): EsriGeometry | undefined {
  const point = pointAt(layer, row);
  if (point) return { x: point[0], y: point[1] };
  const paths = pathsAt(layer, row, true);
  if (paths.length === 0) return undefined;
  return layer.spec.hasM ? { hasM: true, paths } : { paths };
}
