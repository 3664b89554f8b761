import { randomBytes } from 'node:crypto';
import { Router, type Request } from 'express';
import type { Catalogue } from '../features/catalogue';
import { jsonParam, originOf, requirePost, RestError, route } from '../rest';
import { USERNAME, type Tokens } from '../tokens';

interface PortalOptions {
  catalogue: Catalogue;
  tokens: Tokens;
  /** The JSON of each web map, by item id. */
  webMaps: Map<string, object>;
  /** Whether items need a sign-in. */
  secured: boolean;
}

const ORGANISATION_ID = '0123456789ABCDEF';
const USER = {
  username: USERNAME,
  fullName: 'Stand-in user',
  orgId: ORGANISATION_ID,
  role: 'org_publisher',
  privileges: ['features:user:edit', 'portal:user:createItem', 'portal:publisher:publishFeatures'],
  groups: [],
};

/** What lies under a portal's /sharing/rest. */
export function portalRoutes({ catalogue, tokens, webMaps, secured }: PortalOptions): Router {
  const router = Router();
  const serviceNames = new Map<string, string>();
  const recycleBin = new Set<string>();
  const isTaken = (name: string): boolean => catalogue.has(name) || recycleBin.has(name.toLowerCase());
  const signedIn: typeof route = (answer) =>
    route((params, request, response) => {
      tokens.require(request);
      if ((request.params.user ?? USERNAME) !== USERNAME) throw new RestError(403, 'You do not have permissions.');
      return answer(params, request, response);
    });
  const webMap = (request: Request): object => {
    if (!tokens.isSignedIn(request) && secured) throw new RestError(403, 'You do not have permissions to access this.');
    const map = webMaps.get(request.params.id);
    if (!map) throw new RestError(400, 'Item does not exist or is inaccessible.');
    return map;
  };

  router.all(
    '/',
    route(() => ({ currentVersion: '2024.1' })),
  );
  router.all(
    '/portals/self',
    route((_, request) => ({
      id: ORGANISATION_ID,
      name: 'Local stand-in',
      isPortal: true,
      portalMode: 'singletenant',
      portalHostname: `${request.headers.host}/portal`,
      allSSL: false,
      supportsOAuth: true,
      supportsHostedServices: true,
      helperServices: {},
      ...(tokens.isSignedIn(request) && { user: USER }),
    })),
  );
  router.all(
    ['/community/self', '/community/users/:user'],
    signedIn(() => USER),
  );
  router.all(
    '/portals/:organisation/isServiceNameAvailable',
    signedIn(({ name = '' }) => ({ available: !isTaken(name) })),
  );
  router.all(
    '/content/items/:id',
    route((_, request) => {
      webMap(request);
      const access = secured ? 'org' : 'public';
      return { id: request.params.id, owner: USERNAME, title: 'Stand-in web map', type: 'Web Map', access };
    }),
  );
  router.all(
    '/content/items/:id/data',
    route((_, request) => webMap(request)),
  );
  router.all(
    '/content/users/:user/createService',
    signedIn((params, request) => {
      requirePost(request);
      const { name = '' } = jsonParam<{ name?: string }>(params, 'createParameters') ?? {};
      if (params.outputType !== 'featureService') throw new RestError(400, 'Invalid outputType.');
      if (!/^[\p{L}\d_]+$/u.test(name)) throw new RestError(400, 'Invalid service name.');
      if (isTaken(name)) throw new RestError(409, `Service name '${name}' already exists.`);
      const itemId = randomBytes(16).toString('hex');
      serviceNames.set(itemId, name);
      const serviceurl = originOf(request) + catalogue.add(name, []);
      return { success: true, itemId, name, serviceurl, encodedServiceURL: encodeURI(serviceurl) };
    }),
  );
  router.all(
    '/content/users/:user/items/:id/delete',
    signedIn(({ permanentDelete }, request) => {
      requirePost(request);
      const name = serviceNames.get(request.params.id);
      if (!name) throw new RestError(400, 'Item does not exist or is inaccessible.');
      catalogue.remove(name);
      if (permanentDelete !== 'true') recycleBin.add(name.toLowerCase());
      return { success: true, itemId: request.params.id };
    }),
  );
  return router;
}
