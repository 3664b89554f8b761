import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import express, { Router } from 'express';
import type { LayerId } from '../reports/layer';
import { LAYER_SPECS } from '../reports/specs';
import type { Terrain } from '../engine/terrain/terrain';
import { layerDefinition } from '../services/layer-definition';
import type { Feature, ImageServiceInfo } from '../services/rest-types';
import { imageService } from './elevation/image-service';
import { tileService } from './elevation/tile-service';
import { PlannedFaults, operationOf, transportFaults } from './faults';
import { Catalogue, servicePath, SERVICES_PATH } from './features/catalogue';
import { boundsOfSources, publish, type FeatureSource } from './features/publish';
import { adminRoutes, featureRoutes } from './features/routes';
import type { DemoLayerDefinition } from './features/served-layer';
import { localOnly } from './local-only';
import { oauthRoutes } from './portal/oauth';
import { portalRoutes } from './portal/routes';
import { tokenOf, Tokens, type Holder } from './tokens';
import { WEB_MAP_ID, webMapOf } from './portal/web-map';
import { originOf, paramsOf, reportError, RestError, route, type RequestParams } from './rest';

export interface DemoOptions {
  /** Any free one unless given. */
  port?: number;
  /** Small unless given, so that a client that does not page is found out. */
  maxRecordCount?: number;
  /** Each becomes a read-only feature service of that name. */
  layers?: Record<string, FeatureSource>;
  /** Served both as an image service and as elevation tiles. */
  terrain?: Terrain;
  /** Changes to the image service's description, such as its limits or its unit. */
  imageInfo?: ImageServiceInfo;
  /** Folders of static files, by the path that they are served at. */
  folders?: Record<string, string>;
  /** JSON documents by path. They are looked up at each request, so they can be added once the URL is known. */
  json?: Record<string, unknown>;
  /** Web maps by item id, beside the ready-made one. */
  webMaps?: Record<string, object>;
  /** Whether services and web maps need a token. Publishing always does. */
  secured?: boolean;
  /** How long each call waits before it is carried out, as over a network. */
  delayMs?: number;
}

interface DemoCall {
  method: string;
  path: string;
  operation: string;
  params: RequestParams;
  token?: string;
}

export interface DemoServer {
  url: string;
  portalUrl: string;
  imageUrl: string;
  tilesUrl: string;
  /** A feature service with an empty layer for each kind of result. */
  resultsUrl: string;
  /** A web map of `layers`. */
  webMapId: string;
  faults: PlannedFaults;
  /** Every call to a service or the portal so far. */
  calls: DemoCall[];
  layerUrl(name: string): string;
  targetUrl(id: LayerId): string;
  /** What a layer holds, in WGS 84. */
  features(layerUrl: string): Feature[];
  /** Returns the service's URL. Layers are numbered from 0, and `features` are in WGS 84. */
  addService(name: string, layers: (DemoLayerDefinition & { features?: Feature[] })[]): string;
  issueToken(holder?: Holder): string;
  expireTokens(): void;
  close(): Promise<void>;
}

const RESULTS = 'Results';
const PATHS = {
  portal: '/portal',
  image: `${SERVICES_PATH}/Terrain/ImageServer`,
  tiles: `${SERVICES_PATH}/TerrainTiles/ImageServer`,
};
const MAX_RECORD_COUNT = 100;

/** Starts a stand-in for an ArcGIS server and its portal, on loopback. It keeps everything in memory. */
export async function startDemoServer(options: DemoOptions = {}): Promise<DemoServer> {
  const layers = Object.entries(options.layers ?? {});
  const state: State = {
    catalogue: new Catalogue(),
    faults: new PlannedFaults(),
    tokens: new Tokens(),
    webMaps: new Map(Object.entries(options.webMaps ?? {})),
    calls: [],
  };
  const { catalogue, faults, tokens, calls } = state;
  for (const [name, source] of layers) catalogue.add(name, [publish(name, source)]);
  catalogue.add(
    RESULTS,
    Object.values(LAYER_SPECS).map((spec, id) => layerDefinition(spec, id)),
  );

  const app = express().use(
    localOnly,
    express.urlencoded({ extended: false, limit: '10mb' }),
    arcgisRoutes(options, state),
  );
  app.get('*', (request, response, next) =>
    options.json && Object.hasOwn(options.json, request.path) ? response.json(options.json[request.path]) : next(),
  );
  for (const [path, folder] of Object.entries(options.folders ?? {})) app.use(path, express.static(folder));
  const server = app.use(reportError).listen(options.port ?? 0, '127.0.0.1');
  // A client in this process cannot notice an idle connection closing while it is busy matching.
  server.keepAliveTimeout = 0;
  await once(server, 'listening');

  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const layerUrl = (name: string): string => `${url}${servicePath(name)}/0`;
  const mapLayers = layers.map(([name]) => ({ title: name, url: layerUrl(name) }));
  const bounds = boundsOfSources(layers.map(([, source]) => source));
  state.webMaps.set(WEB_MAP_ID, webMapOf(mapLayers, bounds));
  return {
    url,
    portalUrl: url + PATHS.portal,
    imageUrl: url + PATHS.image,
    tilesUrl: url + PATHS.tiles,
    resultsUrl: url + servicePath(RESULTS),
    webMapId: WEB_MAP_ID,
    faults,
    calls,
    layerUrl,
    targetUrl: (id) => `${url}${servicePath(RESULTS)}/${Object.keys(LAYER_SPECS).indexOf(id)}`,
    features: (address) => {
      const [name, , id] = decodeURI(address).split('/').slice(-3);
      return [...catalogue.layer(name, id).features.values()];
    },
    addService: (name, given) => {
      const definitions = given.map((definition) => ({ ...definition, features: undefined }));
      const path = catalogue.add(name, definitions);
      catalogue.layers(name).forEach((layer, id) => {
        for (const { attributes, geometry } of given[id].features ?? []) layer.insert(attributes, geometry);
      });
      return url + path;
    },
    issueToken: (holder) => tokens.issue(holder),
    expireTokens: () => tokens.expireAll(),
    close: async () => {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}

interface State {
  catalogue: Catalogue;
  faults: PlannedFaults;
  tokens: Tokens;
  webMaps: Map<string, object>;
  calls: DemoCall[];
}

function arcgisRoutes(options: DemoOptions, { calls, ...state }: State): Router {
  const { catalogue, faults, tokens } = state;
  const { terrain, secured = false } = options;
  const [admin, sharing] = ['/arcgis/rest/admin/services', `${PATHS.portal}/sharing/rest`];
  const router = Router();

  router.use(['/arcgis', PATHS.portal], (request, _, next) => {
    const path = request.baseUrl + request.path;
    calls.push({
      method: request.method,
      path,
      operation: operationOf(path),
      params: paramsOf(request),
      token: tokenOf(request),
    });
    if (options.delayMs) setTimeout(next, options.delayMs);
    else next();
  });
  router.all(
    ['/arcgis/rest/info', `${sharing}/info`],
    route((_, request) => ({
      currentVersion: 11.2,
      owningSystemUrl: originOf(request) + PATHS.portal,
      authInfo: { isTokenBasedSecurity: true, tokenServicesUrl: `${originOf(request)}${sharing}/generateToken` },
    })),
  );
  router.use([SERVICES_PATH, admin, `${sharing}/content/users`], transportFaults(faults));
  router.use([SERVICES_PATH, admin], (request, _, next) => {
    if (!tokens.isSignedIn(request) && (secured || request.baseUrl === admin)) tokens.require(request);
    next();
  });
  router.use(SERVICES_PATH, featureRoutes(catalogue, options.maxRecordCount ?? MAX_RECORD_COUNT, faults, tokens));
  if (terrain?.grids.length) {
    router.use(PATHS.image, imageService(terrain, options.imageInfo ?? {}, faults));
    router.use(PATHS.tiles, tileService(terrain, faults));
  }
  router.use(admin, adminRoutes(catalogue, tokens));
  // The Maps SDK leaves /rest out of the sign-in page's address.
  router.use([sharing, `${PATHS.portal}/sharing`], oauthRoutes(tokens));
  router.use(sharing, portalRoutes({ ...state, secured }));
  return router.use(['/arcgis', PATHS.portal], (_, __, next) => next(new RestError(404, 'Invalid URL')));
}
