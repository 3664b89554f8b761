import { RestError } from '../rest';
import { ServedLayer, type DemoLayerDefinition } from './served-layer';

export const SERVICES_PATH = '/arcgis/rest/services';

/** The feature services, whose names ignore letter case. */
export class Catalogue {
  private readonly services = new Map<string, ServedLayer[]>();

  has(name: string): boolean {
    return this.services.has(name.toLowerCase());
  }

  /** Returns the service's path. */
  add(name: string, layers: (ServedLayer | DemoLayerDefinition)[]): string {
    const stored = layers.map((layer) => (layer instanceof ServedLayer ? layer : new ServedLayer(layer)));
    this.services.set(name.toLowerCase(), stored);
    return servicePath(name);
  }

  remove(name: string): void {
    this.services.delete(name.toLowerCase());
  }

  /** A layer's id is its place in the list. */
  layers(name: string): ServedLayer[] {
    const layers = this.services.get(name.toLowerCase());
    if (!layers) throw new RestError(404, 'Service not found.');
    return layers;
  }

  layer(name: string, id: string): ServedLayer {
    const layer = this.layers(name).at(Number(id));
    if (!layer) throw new RestError(404, 'Layer not found.');
    return layer;
  }
}

export function servicePath(name: string): string {
  return `${SERVICES_PATH}/${name}/FeatureServer`;
}
