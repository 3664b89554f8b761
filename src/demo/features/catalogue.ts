import { RestError } from '../rest';
import { StoredLayer, type DemoLayerDefinition } from './stored-layer';

export const SERVICES_PATH = '/arcgis/rest/services';

/** The feature services, whose names ignore letter case. */
export class Catalogue {
  private readonly services = new Map<string, StoredLayer[]>();

  has(name: string): boolean {
    return this.services.has(name.toLowerCase());
  }

  /** Returns the service's path. */
  add(name: string, layers: (StoredLayer | DemoLayerDefinition)[]): string {
    const stored = layers.map((layer) => (layer instanceof StoredLayer ? layer : new StoredLayer(layer)));
    this.services.set(name.toLowerCase(), stored);
    return servicePath(name);
  }

  remove(name: string): void {
    this.services.delete(name.toLowerCase());
  }

  /** A layer's id is its place in the list. */
  layers(name: string): StoredLayer[] {
    const layers = this.services.get(name.toLowerCase());
    if (!layers) throw new RestError(404, 'Service not found.');
    return layers;
  }

  layer(name: string, id: string): StoredLayer {
    const layer = this.layers(name).at(Number(id));
    if (!layer) throw new RestError(404, 'Layer not found.');
    return layer;
  }
}

export function servicePath(name: string): string {
  return `${SERVICES_PATH}/${name}/FeatureServer`;
}
