import * as reactiveUtils from '@arcgis/core/core/reactiveUtils';
import type ElevationLayer from '@arcgis/core/layers/ElevationLayer';
import type FeatureLayer from '@arcgis/core/layers/FeatureLayer';
import type Layer from '@arcgis/core/layers/Layer';
import type MapImageLayer from '@arcgis/core/layers/MapImageLayer';
import type Sublayer from '@arcgis/core/layers/support/Sublayer';
import type SubtypeSublayer from '@arcgis/core/layers/support/SubtypeSublayer';
import React from 'react';
import type { View } from '../props';

/** Marks our own layers, which are no input for this panel or for another on the page. */
export const RESULT_ID_PREFIX = 'ommgps-result-';

/** A layer of the map that the panel can use. */
export interface MapEntry {
  id: string;
  title: string;
  holds: 'points' | 'lines' | 'terrain';
  /** Absent for a layer whose data is in the browser. */
  url?: string;
  /** What its URL needs for a request, such as `?gdbVersion=…`. It may hold a key, so it is never shown or stored. */
  query?: () => string;
  fields: string[];
  editable?: boolean;
  /** What can be queried and clicked. Absent for terrain, and for a part of a map image. */
  features?: FeatureLayer;
  elevation?: ElevationLayer;
  filter?: () => string | undefined;
}

const HOLDS: Record<string, MapEntry['holds'] | undefined> = {
  point: 'points',
  polyline: 'lines',
  esriGeometryPoint: 'points',
  esriGeometryPolyline: 'lines',
};

/** A part of a map image has a number, which other map images use too. Subtypes are read through their group. */
export function entryIdOf(layer: Layer | Sublayer | SubtypeSublayer): string {
  if ('layer' in layer) return `${layer.layer?.id}/${layer.id}`;
  return layer.type === 'subtype-sublayer' ? (layer.parent?.id ?? layer.id) : layer.id;
}

export function addressOf({ url = '', query }: MapEntry): string {
  return url + (query?.() ?? '');
}

/** What the SDK itself sends with each of the layer's requests. */
function queryOf(layer: Partial<Pick<FeatureLayer, 'customParameters' | 'apiKey' | 'gdbVersion'>>): () => string {
  return () => {
    const { customParameters, apiKey, gdbVersion } = layer;
    const query = new URLSearchParams({
      ...customParameters,
      ...(apiKey && { token: apiKey }),
      ...(gdbVersion && { gdbVersion }),
    });
    return String(query) && `?${query}`;
  };
}

/** GeoJSON, CSV and WFS layers are queried just as a feature layer is. */
function featureEntries(layer: FeatureLayer): MapEntry[] {
  const holds = HOLDS[layer.geometryType ?? ''];
  if (!holds) return [];
  const served = Boolean(layer.url) && ['feature', 'subtype-group'].includes(layer.type);
  return [
    {
      id: layer.id,
      title: layer.title ?? layer.id,
      holds,
      url: served ? `${layer.url}/${layer.layerId}` : undefined,
      query: queryOf(layer),
      fields: layer.fields.map(({ name }) => name),
      // Unlike `capabilities`, this counts the rights of an owner or administrator.
      editable: served && (layer.effectiveCapabilities ?? layer.capabilities)?.operations.supportsAdd,
      features: layer,
      filter: () => layer.definitionExpression ?? undefined,
    },
  ];
}

function sublayerEntries(layer: MapImageLayer): MapEntry[] {
  return layer.allSublayers.toArray().flatMap((sublayer) => {
    const holds = HOLDS[sublayer.sourceJSON?.geometryType];
    if (!holds || !sublayer.url) return [];
    const fields = sublayer.fields?.map(({ name }) => name) ?? [];
    const filter = (): string | undefined => sublayer.definitionExpression ?? undefined;
    return [
      {
        id: entryIdOf(sublayer),
        title: sublayer.title ?? '',
        holds,
        url: sublayer.url,
        query: queryOf(layer),
        fields,
        filter,
      },
    ];
  });
}

function entriesOf(layer: Layer): MapEntry[] {
  const terrain = { id: layer.id, title: layer.title ?? layer.id, holds: 'terrain' as const, fields: [] };
  switch (layer.type) {
    case 'feature':
    case 'subtype-group':
    case 'geojson':
    case 'csv':
    case 'wfs':
      return featureEntries(layer as FeatureLayer);
    case 'map-image':
      return sublayerEntries(layer as MapImageLayer);
    case 'imagery':
    case 'imagery-tile':
      return [{ ...terrain, url: (layer as ElevationLayer).url ?? undefined, query: queryOf(layer as FeatureLayer) }];
    case 'elevation':
      return [{ ...terrain, elevation: layer as ElevationLayer }];
    default:
      return [];
  }
}

function ownLayers(view: View | undefined): Layer[] {
  const basemap = view?.map?.basemap;
  const background = new Set([...(basemap?.baseLayers ?? []), ...(basemap?.referenceLayers ?? [])]);
  const layers = view?.map?.allLayers.toArray() ?? [];
  return layers.filter((layer) => !background.has(layer) && !layer.id.startsWith(RESULT_ID_PREFIX)).reverse();
}

async function loadedEntries(layer: Layer): Promise<MapEntry[]> {
  try {
    await (layer.type === 'map-image' ? (layer as MapImageLayer).loadAll() : layer.load());
  } catch {
    // The map reports a layer that fails to load. A map image may still have parts that did.
    if (!layer.loaded) return [];
  }
  return entriesOf(layer);
}

/** Follows the map's layers as they come and go. Topmost first, as in a layer list. */
export function useCatalogue(view: View | undefined): MapEntry[] {
  const [entries, setEntries] = React.useState<MapEntry[]>([]);

  React.useEffect(() => {
    const known = new WeakMap<Layer, MapEntry[]>();
    let layers: Layer[] = [];
    let watching = true;
    const publish = (): void => {
      if (watching) setEntries(layers.flatMap((layer) => known.get(layer) ?? []));
    };
    const handle = reactiveUtils.watch(
      () => ownLayers(view),
      (found) => {
        layers = found;
        // One by one, so that a slow or dead service holds up no other.
        for (const layer of found.filter((one) => !known.has(one))) {
          known.set(layer, []);
          void loadedEntries(layer)
            .then((own) => known.set(layer, own))
            .then(publish);
        }
        publish();
      },
      { initial: true },
    );
    return () => {
      watching = false;
      handle.remove();
    };
  }, [view]);

  return entries;
}
