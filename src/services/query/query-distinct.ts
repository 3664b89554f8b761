import { isAuthFailure, isPassing } from '../failure';
import type { Feature, FeatureSet } from '../rest-types';
import type { ServiceLayer } from './service-layer';

/** One feature for each combination of these fields' values, as far as the server can list them. */
export async function queryDistinct(layer: ServiceLayer, fields: string[], where: string): Promise<Feature[]> {
  const { connection, info, pageSize } = layer;
  const { supportsDistinct, supportsPagination } = info.advancedQueryCapabilities ?? {};
  const found: Feature[] = [];
  for (let more = supportsDistinct; more;) {
    const params = {
      where,
      outFields: fields.join(','),
      orderByFields: fields.join(','),
      returnDistinctValues: 'true',
      returnGeometry: 'false',
      ...(supportsPagination && { resultOffset: String(found.length), resultRecordCount: String(pageSize) }),
    };
    const outcome = await connection.tryJson<FeatureSet>('/query', params, 'post');
    if (outcome.failure && (isPassing(outcome.failure) || isAuthFailure(outcome.failure))) {
      throw connection.error(outcome.failure);
    }
    const { features = [], exceededTransferLimit }: FeatureSet = outcome.failure ? {} : outcome.body;
    found.push(...features);
    more = supportsPagination && features.length > 0 && (exceededTransferLimit || features.length >= pageSize);
  }
  return found;
}
