import Layer from '@arcgis/core/layers/Layer.js';
import Map from '@arcgis/core/Map.js';
import MapView from '@arcgis/core/views/MapView.js';
import WebMap from '@arcgis/core/WebMap.js';
import React from 'react';
import type { LayerAddress } from '../panel/config';
import type { Address } from './address';
import type { AppConfig } from './config';
import { loadItem, loadLayer, placeLayer, zoomToLayers } from './map-content';
import { addMapTools } from './map-tools';
import type { AppText } from './messages';

const WORLD = { spatialReference: { wkid: 3857 }, center: { longitude: 0, latitude: 30 }, scale: 100_000_000 };

interface MapHost {
  config: AppConfig;
  container: React.RefObject<HTMLDivElement | null>;
  text: AppText;
  report: (problem: string) => void;
}

interface MapState {
  view?: MapView;
  /** False until what the configuration names has been opened, or has failed. */
  settled: boolean;
  /** Resolves to whether it worked. A failure has been reported by then. */
  open: (address: Address) => Promise<boolean>;
}

export const reasonOf = (error: unknown): string =>
  String((error as { message?: string } | undefined)?.message ?? error).replace(/\.?$/, '.');

/** Keeps what was opened in the page's address, for a reload or a bookmark. */
function remember(change: (query: URLSearchParams) => void): void {
  const url = new URL(location.href);
  change(url.searchParams);
  history.replaceState(null, '', url);
}

/** The map's view. Each web map gets a new one, which tells the panel to move its layers. */
export function useMap({ config, container, text, report }: MapHost): MapState {
  const [view, setView] = React.useState<MapView>();
  const [settled, setSettled] = React.useState(false);

  React.useEffect(() => {
    const element = view?.container;
    return () => {
      // Later, once the panel has taken its layers off: a view destroys those that are still on its map.
      setTimeout(() => view?.destroy());
      element?.remove();
    };
  }, [view]);

  async function attempt<Result>(name: string, work: Promise<Result>): Promise<Result | undefined> {
    try {
      return await work;
    } catch (error) {
      report(`${text('cannotOpen', { name, reason: reasonOf(error) })} ${text('cannotOpenRemedy')}`);
      return undefined;
    }
  }

  async function show(map: Map, layers: Layer[] = []): Promise<void> {
    const element = container.current?.appendChild(document.createElement('div'));
    const shown = new MapView({ container: element, map, ...(map instanceof WebMap ? {} : WORLD) });
    for (const layer of layers) placeLayer(shown, layer);
    // A web map holds no heights, and the panel offers the ground as terrain.
    if (config.basemap !== 'none' && map.ground.layers.length === 0) map.set('ground', 'world-elevation');
    try {
      await shown.when();
    } catch (error) {
      element?.remove();
      return report(text('cannotDraw', { reason: reasonOf(error) }));
    }
    if (!(map instanceof WebMap)) await zoomToLayers(shown, layers);
    addMapTools(shown, text);
    setView(shown);
  }

  async function find(address: Address & Partial<LayerAddress>): Promise<WebMap | Layer | undefined> {
    if ('layerUrl' in address) return attempt(address.layerUrl, loadLayer({ ...address, url: address.layerUrl }));
    const found = await attempt(address.itemId, loadItem(address.itemId));
    if (!found || found instanceof WebMap || found instanceof Layer) return found;
    report(text('notAMap', { title: found.title ?? address.itemId, type: found.type ?? '' }));
    return undefined;
  }

  async function start(): Promise<void> {
    const found = await Promise.all([
      config.webMapId ? find({ itemId: config.webMapId }) : undefined,
      ...config.layers.map(({ url, title }) => find({ layerUrl: url, title })),
    ]);
    const basemap = config.basemap === 'none' ? undefined : (config.basemap ?? 'gray-vector');
    const layers = found.filter((content) => content instanceof Layer);
    await show(found[0] instanceof WebMap ? found[0] : new Map({ basemap }), layers);
    setSettled(true);
  }

  React.useEffect(() => void start(), []);

  async function open(address: Address): Promise<boolean> {
    const found = await find(address);
    if (found instanceof WebMap) {
      await show(found);
      remember((query) => {
        query.set('webmap', found.portalItem?.id ?? '');
        query.delete('layer');
      });
    } else if (found && view) {
      placeLayer(view, found);
      await zoomToLayers(view, [found]);
      if ('layerUrl' in address) remember((query) => query.append('layer', address.layerUrl));
    }
    return found !== undefined;
  }

  return { view, settled, open };
}
