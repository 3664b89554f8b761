import { OmmgpsError } from '../../engine/errors';
import { msg, type Message } from '../../engine/message';
import type { Connection } from '../connection';
import type { FieldInfo, LayerEntry, LayerInfo } from '../rest-types';

/** A layer or table of a feature or map service. */
export interface ServiceLayer {
  connection: Connection;
  info: LayerInfo;
  name: string;
  fields: FieldInfo[];
  idField: string;
  /** The most features to ask for at once. */
  pageSize: number;
}

export const GEOMETRY_TYPES = { point: 'esriGeometryPoint', polyline: 'esriGeometryPolyline' } as const;
export type GeometryKind = keyof typeof GEOMETRY_TYPES;

/** Oracle takes no longer list of ids. */
const LARGEST_PAGE = 1000;

export function serviceLayer(connection: Connection, info: LayerInfo): ServiceLayer {
  const place = { file: connection.url };
  if (!Array.isArray(info.fields) || /\/ImageServer$/i.test(connection.url)) {
    throw new OmmgpsError(
      'unsupported',
      info.type
        ? msg`This is a ${info.type.toLowerCase()}, not a layer of features.`
        : msg`This is not a layer of features.`,
      msg`Give the URL of a feature layer: it ends in FeatureServer or MapServer, then a number.`,
      place,
    );
  }
  const idField = info.fields.find((field) => field.type === 'esriFieldTypeOID')?.name ?? info.objectIdField;
  if (!idField) {
    throw new OmmgpsError(
      'unsupported',
      msg`The layer has no object id field, so there is no way to tell that all of it was read.`,
      msg`Publish it with one, or export it to a file.`,
      place,
    );
  }
  const pageSize = Math.min(info.maxRecordCount || LARGEST_PAGE, LARGEST_PAGE);
  // Such a layer answers only a client that promises not to take its dates for UTC.
  const asking = info.datesInUnknownTimezone
    ? connection.at(connection.url, { timeReferenceUnknownClient: 'true' })
    : connection;
  return { connection: asking, info, name: info.name ?? connection.url, fields: info.fields, idField, pageSize };
}

export function isServiceRoot(info: LayerInfo): boolean {
  return Array.isArray(info.layers) && !info.fields;
}

/** Old servers do not list a layer's geometry with the service. */
export function mayHold(entry: LayerEntry, kind: GeometryKind): boolean {
  return (entry.geometryType ?? GEOMETRY_TYPES[kind]) === GEOMETRY_TYPES[kind];
}

export function listLayers(entries: LayerEntry[]): string | Message {
  return entries.map(({ id, name }) => `${id} (${name})`).join(', ') || msg`none`;
}

export function describeGeometry(geometryType: string | undefined): Message {
  if (geometryType === GEOMETRY_TYPES.point) return msg`points`;
  if (geometryType === GEOMETRY_TYPES.polyline) return msg`lines`;
  if (geometryType === 'esriGeometryPolygon') return msg`polygons`;
  return geometryType ? msg`${geometryType.replace('esriGeometry', '').toLowerCase()}s` : msg`no geometry`;
}

/** Opens a layer for reading. A service's root will do when it has just one layer of the kind. */
export async function openLayer(connection: Connection, kind: GeometryKind): Promise<ServiceLayer> {
  const info = await connection.json<LayerInfo>('');
  const place = { file: connection.url };
  const wanted = describeGeometry(GEOMETRY_TYPES[kind]);
  if (isServiceRoot(info)) {
    const fitting = (info.layers ?? []).filter((entry) => mayHold(entry, kind));
    if (fitting.length === 1) return openLayer(connection.at(`${connection.url}/${fitting[0].id}`), kind);
    if (fitting.length === 0) {
      throw new OmmgpsError(
        'missing-input',
        msg`The service has no layer of ${wanted}.`,
        msg`Pick another service.`,
        place,
      );
    }
    const remedy = msg`Add the number of one to the URL: ${listLayers(fitting)}.`;
    throw new OmmgpsError('ambiguous', msg`The service has several layers of ${wanted}.`, remedy, place);
  }
  const layer = serviceLayer(connection, info);
  // A table may hold its coordinates in fields.
  if (info.geometryType !== GEOMETRY_TYPES[kind] && (info.geometryType || kind !== 'point')) {
    const problem = msg`The layer "${layer.name}" holds ${describeGeometry(info.geometryType)}.`;
    throw new OmmgpsError('unsupported', problem, msg`Pick a layer of ${wanted}.`, place);
  }
  return layer;
}

/** Servers differ in the letter case of the names that they send back. */
export function fieldNamed(layer: ServiceLayer, name: string): FieldInfo | undefined {
  return layer.fields.find((field) => field.name.toLowerCase() === name.toLowerCase());
}
