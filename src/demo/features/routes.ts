import { Router, type Request } from 'express';
import { WHOLE_WORLD } from '../../services/layer-definition';
import type { PlannedFaults } from '../faults';
import type { Tokens } from '../tokens';
import { jsonParam, paramsOf, requirePost, RestError, route } from '../rest';
import { applyEdits } from './apply-edits';
import type { Catalogue } from './catalogue';
import { askKoop } from './koop';
import { answerQuery } from './query';
import { EDITABLE, ServedLayer, type DemoLayerDefinition } from './served-layer';

const SERVICE = '/:service/:kind(FeatureServer|MapServer)';
const LAYER = `${SERVICE}/:layer(\\d+)`;
const REQUIRED = ['name', 'type', 'geometryType', 'objectIdField', 'fields', 'extent'] as const;
const FIELD_NAME = /^(?!(day|month|year|user|table|text|zone|value|entity|desc|end|offset|to)$)[a-z]\w{0,30}$/i;

/** Every service answers both as a FeatureServer and, read-only, as a MapServer. */
export function featureRoutes(
  catalogue: Catalogue,
  maxRecordCount: number,
  faults: PlannedFaults,
  tokens: Tokens,
): Router {
  const layerOf = (request: Request): ServedLayer => {
    const layer = catalogue.layer(request.params.service, request.params.layer);
    checkParameters(layer, request);
    return layer;
  };
  const describe = (layer: ServedLayer, id: number, kind: string): object => {
    const koop = askKoop<{ advancedQueryCapabilities: object }>('layerInfo', {}, layer, []);
    const { quirks, advancedQueryCapabilities, ...definition } = layer.definition;
    return {
      ...koop,
      type: 'Feature Layer',
      maxRecordCount,
      ...definition,
      capabilities: layer.capabilities,
      id,
      extent: definition.extent ?? WHOLE_WORLD,
      objectIdField: layer.idField,
      supportedQueryFormats: 'JSON',
      supportsCoordinatesQuantization: false,
      supportsRollbackOnFailureParameter: !quirks?.rollback,
      advancedQueryCapabilities: { ...koop.advancedQueryCapabilities, ...advancedQueryCapabilities },
      ...(kind === 'MapServer' && { objectIdField: undefined, capabilities: 'Map,Query,Data' }),
    };
  };

  const router = Router();
  router.all(
    SERVICE,
    route((_, { params }) => {
      const layers = catalogue.layers(params.service);
      return {
        currentVersion: 11.2,
        capabilities: layers[0]?.capabilities ?? EDITABLE,
        maxRecordCount,
        spatialReference: layers[0]?.spatialReference ?? WHOLE_WORLD.spatialReference,
        fullExtent: layers[0]?.definition.extent ?? WHOLE_WORLD,
        layers: layers.map(({ definition: { name, geometryType } }, id) => ({
          id,
          name,
          geometryType,
          type: 'Feature Layer',
        })),
        tables: [],
      };
    }),
  );
  router.all(
    `${SERVICE}/layers`,
    route((_, { params }) => ({
      layers: catalogue.layers(params.service).map((layer, id) => describe(layer, id, params.kind)),
      tables: [],
    })),
  );
  router.all(
    LAYER,
    route((_, request) => describe(layerOf(request), Number(request.params.layer), request.params.kind)),
  );
  router.all(
    `${LAYER}/query`,
    route((params, request) => {
      const layer = layerOf(request);
      return answerQuery(layer, params, layer.definition.maxRecordCount ?? maxRecordCount, faults);
    }),
  );
  router.all(
    '/:service/FeatureServer/:layer(\\d+)/applyEdits',
    route((params, request) => {
      requirePost(request);
      return applyEdits(layerOf(request), params, faults, tokens.isOwner(request));
    }),
  );
  return router;
}

function checkParameters({ definition }: ServedLayer, request: Request): void {
  const params = paramsOf(request);
  const lacking = Object.entries(definition.quirks?.needsParameters ?? {}).find(
    ([name, value]) => params[name] !== value,
  );
  if (lacking) throw new RestError(400, `The parameter ${lacking[0]} is missing or wrong.`);
  const isOperation = !/\d\/?$/.test(request.path);
  if (isOperation && definition.datesInUnknownTimezone && params.timeReferenceUnknownClient !== 'true') {
    throw new RestError(400, 'The client must be able to work with dates in an unknown time zone.');
  }
}

/** For a service's owner alone. */
export function adminRoutes(catalogue: Catalogue, tokens: Tokens): Router {
  const router = Router();
  router.use((request, _, next) =>
    next(tokens.isOwner(request) ? undefined : new RestError(403, 'You do not have permissions.')),
  );
  router.get(
    '/:service/FeatureServer',
    route((_, { params }) => ({ layers: catalogue.layers(params.service).map((_layer, id) => ({ id })) })),
  );
  return router.all(
    '/:service/FeatureServer/addToDefinition',
    route((params, request) => {
      requirePost(request);
      const layers = catalogue.layers(request.params.service);
      const added = jsonParam<{ layers?: DemoLayerDefinition[] }>(params, 'addToDefinition')?.layers ?? [];
      for (const definition of added) checkDefinition(definition, layers);
      const entries = added.map((definition) => ({
        name: definition.name,
        id: layers.push(new ServedLayer({ ...definition, serviceItemId: request.params.service })) - 1,
      }));
      return { success: true, layers: entries };
    }),
  );
}

function checkDefinition(definition: DemoLayerDefinition, existing: ServedLayer[]): void {
  const names = definition.fields?.map(({ name }) => name.toLowerCase()) ?? [];
  const problems = [
    ...REQUIRED.filter((key) => !definition[key]).map((key) => `The layer has no ${key}.`),
    ...names
      .filter((name, i) => !FIELD_NAME.test(name) || names.indexOf(name) < i)
      .map((name) => `Invalid field ${name}.`),
    ...existing.filter((layer) => layer.definition.name === definition.name).map(() => 'The layer exists already.'),
  ];
  if (problems.length > 0) throw new RestError(400, 'Unable to add feature service definition.', problems);
}
