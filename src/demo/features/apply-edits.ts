import type { Properties } from '../../engine/features';
import { toWgs84 } from '../../formats/crs/crs';
import { esriCrs } from '../../formats/readers/json/esri-json';
import type { EditResult, Feature, Geometry } from '../../services/rest-types';
import type { PlannedFaults } from '../faults';
import { jsonParam, RestError, type RequestParams } from '../rest';
import { checkFeature, type EditError } from './check-feature';
import { EDITABLE, mapVertices, type ServedLayer } from './served-layer';

const ROLLED_BACK = { code: 1003, description: 'Operation rolled back.' };
const INSERT_FAILED = { code: 1017, description: 'Insert failed.' };
const NOT_FOUND = { code: 1011, description: 'Object is missing.' };
const NOT_OWNER = { code: 1007, description: 'The feature belongs to another user.' };

/** Adds and deletes. OMMGPS never updates a feature, so the stand-in does not either. */
export async function applyEdits(
  layer: ServedLayer,
  params: RequestParams,
  faults: PlannedFaults,
  byOwner: boolean,
): Promise<object> {
  const adds = jsonParam<Feature[]>(params, 'adds') ?? [];
  const deletes = params.deletes?.match(/\d+/g)?.map(Number) ?? [];
  const { quirks, serviceItemId } = layer.definition;
  // The owner of a hosted layer may edit it whatever its settings.
  const capabilities = byOwner && serviceItemId ? EDITABLE : layer.capabilities;
  const barred =
    (adds.length > 0 && !capabilities.includes('Create')) || (deletes.length > 0 && !capabilities.includes('Delete'));
  if (barred || params.updates) throw new RestError(400, 'This operation is not supported.');

  const mayRefuse = faults.pending.includes('refuse-feature');
  const addErrors = adds.map((feature) =>
    mayRefuse && faults.strikes('refuse-feature', 'applyEdits', JSON.stringify(feature))
      ? INSERT_FAILED
      : checkFeature(feature, layer),
  );
  const deleteErrors = deletes.map((id) => {
    if (!layer.features.has(id)) return NOT_FOUND;
    return faults.strikes('refuse-delete', 'applyEdits') ? NOT_OWNER : undefined;
  });
  const firstError = [...addErrors, ...deleteErrors].find(Boolean);
  if (firstError && (quirks?.rollback === 'whole' || quirks?.rollback === 'error-500')) {
    throw new RestError(quirks.rollback === 'whole' ? 400 : 500, 'Unable to complete operation.', [
      firstError.description,
    ]);
  }
  const rollBack = firstError && (params.rollbackOnFailure !== 'false' || quirks?.rollback === 'each');
  const failed = (error: EditError | undefined, objectId?: number): EditResult | undefined =>
    error || rollBack ? { objectId, success: false, error: error ?? ROLLED_BACK } : undefined;

  const geometries = await inWgs84(adds, layer);
  return {
    addResults: adds.map(
      ({ attributes }, i) =>
        failed(addErrors[i]) ?? { objectId: layer.insert(asStored(attributes, layer), geometries[i]), success: true },
    ),
    updateResults: [],
    deleteResults: deletes.map(
      (objectId, i) => failed(deleteErrors[i], objectId) ?? { objectId, success: layer.features.delete(objectId) },
    ),
  };
}

/** A geometry that names no spatial reference is in the layer's. */
async function inWgs84(features: Feature[], layer: ServedLayer): Promise<(Geometry | undefined)[]> {
  const transforms = new Map<string | number, Awaited<ReturnType<typeof toWgs84>>>();
  const geometries: (Geometry | undefined)[] = [];
  for (const { geometry } of features) {
    const crs = esriCrs(geometry?.spatialReference ?? layer.spatialReference) ?? 4326;
    const transform = transforms.get(crs) ?? (await toWgs84(crs));
    transforms.set(crs, transform);
    geometries.push(geometry ? mapVertices(geometry, transform) : undefined);
  }
  return geometries;
}

function asStored(attributes: Properties = {}, layer: ServedLayer): Properties {
  const values: Properties = {};
  for (const [name, value] of Object.entries(attributes)) {
    const field = layer.field(name);
    if (!field || value === null) continue;
    const coarse =
      field.type === 'esriFieldTypeDate' && (field.precision !== 1 || layer.definition.quirks?.dropsMilliseconds);
    if (coarse) values[field.name] = Math.floor(Number(value) / 1000) * 1000;
    else values[field.name] = field.type === 'esriFieldTypeSingle' ? Math.fround(Number(value)) : value;
  }
  return values;
}
