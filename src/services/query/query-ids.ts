import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { Params } from '../connection';
import { isAuthFailure, isPassing } from '../failure';
import type { Feature, FeatureSet } from '../rest-types';
import type { ServiceLayer } from './service-layer';
import { allOf } from './where';

/** A `where` clause, and perhaps the parameters of a spatial filter. */
export type QueryFilter = Params & { where: string };

const MOST_EMPTY_PAGES = 1000;

export function objectIdOf(layer: ServiceLayer, { attributes }: Feature): number {
  const name = layer.idField.toLowerCase();
  return Number(
    attributes[layer.idField] ?? Object.entries(attributes).find(([key]) => key.toLowerCase() === name)?.[1],
  );
}

/** The ids of all features that pass the filter, in ascending order. */
export async function queryIds(layer: ServiceLayer, filter: QueryFilter): Promise<number[]> {
  const { connection, info } = layer;
  const outcome = await connection.tryJson<FeatureSet>('/query', { ...filter, returnIdsOnly: 'true' }, 'post');
  if (outcome.failure && (isPassing(outcome.failure) || isAuthFailure(outcome.failure))) {
    throw connection.error(outcome.failure);
  }
  const reply = outcome.failure ? {} : outcome.body;
  const ids = reply.objectIds ?? [];
  const listed = reply.objectIds !== undefined && !reply.exceededTransferLimit;
  // Some servers cut the list at their limit and do not say so.
  const roundNumber = ids.length > 0 && (ids.length === info.maxRecordCount || ids.length % 1000 === 0);
  const whole = listed && !(roundNumber && (await queryCount(layer, filter)) > ids.length);
  return (whole ? ids : await pagedIds(layer, filter)).sort((a, b) => a - b);
}

/** NaN when the server cannot count. */
async function queryCount({ connection }: ServiceLayer, filter: QueryFilter): Promise<number> {
  const outcome = await connection.tryJson<FeatureSet>('/query', { ...filter, returnCountOnly: 'true' }, 'post');
  return outcome.failure ? NaN : (outcome.body.count ?? NaN);
}

/** Each page starts after the last id seen, which holds however short the server makes a page. */
async function pagedIds(layer: ServiceLayer, filter: QueryFilter): Promise<number[]> {
  const { connection, info, idField, pageSize } = layer;
  const pages = info.advancedQueryCapabilities?.supportsPagination === true;
  const ids = new Set<number>();
  let lastId: number | undefined;
  let emptyPages = 0;
  let more = true;
  while (more && emptyPages < (pages ? MOST_EMPTY_PAGES : 3)) {
    // With a spatial filter a page can be empty with more to come. It is asked for twice before it is skipped.
    const offset = Math.floor(emptyPages / 2) * pageSize;
    const params = {
      ...filter,
      where: allOf(filter.where, lastId === undefined ? undefined : `${idField} > ${lastId}`),
      outFields: idField,
      orderByFields: idField,
      returnGeometry: 'false',
      ...(pages && { resultOffset: String(offset), resultRecordCount: String(pageSize) }),
    };
    const page = await connection.json<FeatureSet>('/query', params, 'post');
    const before = ids.size;
    for (const id of (page.features ?? []).map((feature) => objectIdOf(layer, feature))) {
      ids.add(id);
      lastId = Math.max(id, lastId ?? id);
    }
    emptyPages = ids.size > before ? 0 : emptyPages + 1;
    more = page.exceededTransferLimit === true || ids.size - before >= pageSize;
  }
  const count = await queryCount(layer, filter);
  if (more || count > ids.size) throw incomplete(layer, ids.size, count);
  return [...ids];
}

export function incomplete(layer: ServiceLayer, received: number, expected: number): OmmgpsError {
  return new OmmgpsError(
    'service',
    expected > received
      ? msg`The service stopped after ${received} of ${expected} features.`
      : msg`The service stopped after ${received} of its features.`,
    msg`Try again. If that does not help, export the layer to a file.`,
    { file: layer.connection.url },
  );
}
