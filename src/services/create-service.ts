import { OmmgpsError } from '../engine/errors';
import { padBounds, type Bounds } from '../engine/geodesy/bounds';
import { msg } from '../engine/message';
import type { LayerId, LayerSpec } from '../reports/layer';
import { adminUrlOf } from './address';
import { Connection, type ServiceOptions } from './connection';
import { isPassing, type CallFailure } from './failure';
import { layerDefinition, WHOLE_WORLD } from './layer-definition';
import type { Envelope, LayerInfo } from './rest-types';

export interface ResultService {
  url: string;
  itemId: string;
  layerUrls: Partial<Record<LayerId, string>>;
}

interface CreateServiceOptions extends ServiceOptions {
  /** Renderer JSON for the layers that should not be drawn in one plain colour. */
  renderers?: Partial<Record<LayerId, object>>;
  /** Where "Zoom to" goes. Unless given, the whole world. */
  bounds?: Bounds;
}

interface CreatedService {
  success?: boolean;
  itemId?: string;
  serviceurl?: string;
  encodedServiceURL?: string;
}

const PUBLISH_PRIVILEGE = 'portal:publisher:publishFeatures';
/** Editing stays off. The owner and administrators can save all the same, and those it is shared with cannot. */
const CAPABILITIES = 'Query';
const EXTENT_MARGIN_M = 100;

function extentOf({ bounds }: CreateServiceOptions): Envelope {
  if (!bounds) return WHOLE_WORLD;
  const { westDeg, southDeg, eastDeg, northDeg } = padBounds(bounds, EXTENT_MARGIN_M);
  return { ...WHOLE_WORLD, xmin: westDeg, ymin: southDeg, xmax: eastDeg, ymax: northDeg };
}

/** Creates an empty hosted feature service in the signed-in user's content, with a layer for each spec. */
export async function createResultService(
  portalUrl: string,
  name: string,
  specs: LayerSpec[],
  options: CreateServiceOptions,
): Promise<ResultService> {
  const given = new Connection(portalUrl, options);
  const portal = given.at(`${given.url.replace(/\/(sharing|home)(\/.*)?$/i, '')}/sharing/rest`);
  const serviceName = name.trim().replace(/[\s-]+/g, '_');
  if (!/^[\p{L}\d_]{1,120}$/u.test(serviceName)) {
    const remedy = msg`Use up to 120 letters, digits, spaces and underscores.`;
    throw new OmmgpsError('bad-value', msg`A service cannot be named "${name}".`, remedy);
  }
  const content = `/content/users/${encodeURIComponent(await publisherName(portal))}`;
  if (!(await isNameFree(portal, serviceName))) {
    const remedy = msg`Choose another name, or save to that service by its URL.`;
    throw new OmmgpsError('bad-value', msg`There is already a service named ${serviceName}.`, remedy, {
      file: given.url,
    });
  }

  const created = await createService(portal, content, serviceName, extentOf(options));
  const service = portal.at(created.url);
  try {
    return { ...created, layerUrls: await addLayers(service, specs, options) };
  } catch (error) {
    // An empty service would only block its name, even from the recycle bin.
    const removal = await portal
      .edit(`${content}/items/${created.itemId}/delete`, { permanentDelete: 'true' })
      .catch(() => undefined);
    if ((removal && !removal.failure) || !(error instanceof OmmgpsError)) throw error;
    const remedy = msg`${error.text.remedy} First delete the empty service ${serviceName} from your content.`;
    throw new OmmgpsError(error.code, error.text.problem, remedy, { file: error.file });
  }
}

async function publisherName(portal: Connection): Promise<string> {
  const { user } = await portal.json<{ user?: { username: string; privileges?: string[] } }>('/portals/self');
  if (!user) throw portal.error({ code: 499, message: '' });
  if (user.privileges && !user.privileges.includes(PUBLISH_PRIVILEGE)) {
    const remedy = msg`Ask an administrator for that privilege, or save to an existing layer.`;
    throw new OmmgpsError('auth', msg`${user.username} may not publish hosted feature layers.`, remedy, {
      file: portal.url,
    });
  }
  return user.username;
}

async function isNameFree(portal: Connection, name: string): Promise<boolean> {
  const params = { name, type: 'Feature Service' };
  return (
    (await portal.json<{ available?: boolean }>('/portals/self/isServiceNameAvailable', params)).available !== false
  );
}

async function createService(
  portal: Connection,
  content: string,
  name: string,
  initialExtent: Envelope,
): Promise<{ url: string; itemId: string }> {
  const createParameters = JSON.stringify({
    name,
    serviceDescription: 'Vehicle tracks matched by OMMGPS.',
    capabilities: CAPABILITIES,
    hasStaticData: false,
    allowGeometryUpdates: true,
    maxRecordCount: 2000,
    spatialReference: WHOLE_WORLD.spatialReference,
    initialExtent,
  });
  for (let failedTries = 0; ; failedTries++) {
    const outcome = await portal.edit<CreatedService>(`${content}/createService`, {
      createParameters,
      outputType: 'featureService',
    });
    const { success, itemId, serviceurl, encodedServiceURL }: CreatedService = outcome.failure ? {} : outcome.body;
    const url = encodedServiceURL ?? serviceurl;
    if (success && itemId && url) return { url, itemId };

    const failure: CallFailure = outcome.failure ?? { code: 400, message: msg`The service was not created` };
    if (!isPassing(failure) || !(await portal.backOff(failedTries, failure))) throw portal.error(failure);
    if (!(await isNameFree(portal, name))) {
      const problem = msg`The portal created ${name} but its answer was lost, so the service has no layers.`;
      throw new OmmgpsError('service', problem, msg`Delete it from your content, or choose another name.`, {
        file: portal.url,
      });
    }
  }
}

async function addLayers(
  service: Connection,
  specs: LayerSpec[],
  options: CreateServiceOptions,
): Promise<ResultService['layerUrls']> {
  const admin = service.at(adminUrlOf(service.url));
  let failure: CallFailure = { code: 400, message: msg`The layers were not added` };
  for (let tries = 0; ; tries++) {
    // Reading first shows what an unanswered request did.
    const { layers = [] } = await service.json<LayerInfo>('');
    const idOf = (spec: LayerSpec): number | undefined => layers.find((layer) => layer.name === spec.title)?.id;
    const absent = specs.filter((spec) => idOf(spec) === undefined);
    if (absent.length === 0) return Object.fromEntries(specs.map((spec) => [spec.id, `${service.url}/${idOf(spec)}`]));
    if (tries > 0 && !(isPassing(failure) && (await service.backOff(tries - 1, failure)))) throw admin.error(failure);

    const addToDefinition = JSON.stringify({
      layers: absent.map((spec) => ({
        ...layerDefinition(spec, specs.indexOf(spec), options.renderers?.[spec.id]),
        capabilities: CAPABILITIES,
        extent: extentOf(options),
      })),
    });
    const outcome = await admin.edit<LayerInfo>('/addToDefinition', { addToDefinition });
    const added = outcome.failure ? [] : (outcome.body.layers ?? []);
    // The service's own description can lag behind.
    if (added.length === specs.length) {
      return Object.fromEntries(specs.map((spec, i) => [spec.id, `${service.url}/${added[i].id}`]));
    }
    failure = outcome.failure ?? failure;
  }
}
