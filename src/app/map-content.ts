import type Extent from '@arcgis/core/geometry/Extent.js';
import ElevationLayer from '@arcgis/core/layers/ElevationLayer.js';
import Layer from '@arcgis/core/layers/Layer.js';
import PortalItem from '@arcgis/core/portal/PortalItem.js';
import type MapView from '@arcgis/core/views/MapView.js';
import WebMap from '@arcgis/core/WebMap.js';
import type { LayerAddress } from '../panel/config';

/** Resolves to the item itself when it is neither a web map nor a layer. */
export async function loadItem(id: string): Promise<WebMap | Layer | PortalItem> {
  const portalItem = await new PortalItem({ id }).load();
  if (portalItem.type === 'Web Map') return new WebMap({ portalItem }).load();
  return portalItem.isLayer ? (await Layer.fromPortalItem({ portalItem })).load() : portalItem;
}

export async function loadLayer({ url, title }: LayerAddress): Promise<Layer> {
  return (await Layer.fromArcGISServerUrl({ url, properties: title ? { title } : {} })).load();
}

/** Heights go into the ground, which a flat map does not draw, and imagery under what is there already. */
export function placeLayer(view: MapView, layer: Layer): void {
  if (layer instanceof ElevationLayer) view.map?.ground.layers.add(layer);
  else view.map?.add(layer, layer.type.startsWith('imagery') ? 0 : undefined);
}

/** An image service may cover the world, so it counts only when there is nothing else. */
export async function zoomToLayers(view: MapView, layers: Layer[]): Promise<void> {
  const vectors = layers.filter((layer) => !/imagery|elevation|tile/.test(layer.type));
  const extents = (vectors.length > 0 ? vectors : layers)
    .map((layer) => layer.fullExtent)
    .filter((extent): extent is Extent => (extent?.width ?? 0) > 0);
  if (extents.length === 0) return;
  // It rejects when the analyst moves the map first.
  await view.goTo(extents[0].clone().expand(1.15), { animate: false }).catch(() => undefined);
}
