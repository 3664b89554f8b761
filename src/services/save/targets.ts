import { OmmgpsError } from '../../engine/errors';
import type { Layer, LayerId, LayerSpec } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';
import { Connection, type ServiceOptions } from '../connection';
import { describeGeometry, GEOMETRY_TYPES, isServiceRoot, listLayers, mayHold } from '../query/service-layer';
import { serviceLayer, type ServiceLayer } from '../query/service-layer';
import type { LayerInfo } from '../rest-types';

/** A feature service, one layer of one, or a layer's URL for each result layer that is to be saved. */
export type SaveTarget = string | Partial<Record<LayerId, string>>;

export interface Pairing {
  layer: Layer;
  target: ServiceLayer;
}

function isNamedAfter(name: string | undefined, spec: LayerSpec): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
  return [spec.id, spec.title].map(plain).includes(plain(name ?? ''));
}

/** Finds the service layer that each result layer goes to, and checks that it can take it. */
export async function pairTargets(layers: Layer[], target: SaveTarget, options: ServiceOptions): Promise<Pairing[]> {
  const pairings: Pairing[] = [];
  if (typeof target === 'string') pairings.push(...(await pairAt(new Connection(target, options), layers)));
  else {
    for (const layer of layers) {
      const url = target[layer.spec.id];
      if (url) pairings.push(...(await pairAt(new Connection(url, options), [layer])));
    }
  }
  if (pairings.length === 0) {
    throw new OmmgpsError('missing-input', 'None of the result’s layers has a target.', 'Pick a layer to save to.');
  }
  for (const pairing of pairings) {
    const { url } = pairing.target.connection;
    const sharing = pairings.filter((other) => other.target.connection.url === url).map(({ layer }) => layer.spec.id);
    if (sharing.length > 1) {
      const problem = `The layers ${sharing.join(' and ')} have the same target, and would replace each other.`;
      throw new OmmgpsError('ambiguous', problem, 'Give each a layer of its own.', { file: url });
    }
    checkTarget(pairing);
  }
  return pairings;
}

async function pairAt(connection: Connection, layers: Layer[]): Promise<Pairing[]> {
  const info = await connection.json<LayerInfo>('');
  const main = layers.find(({ spec }) => spec.id === 'positions') ?? layers[0];
  if (!main) return [];
  if (!isServiceRoot(info)) {
    const layer =
      layers.find(({ spec }) => isNamedAfter(info.name, spec)) ??
      [main, ...layers].find(({ spec }) => GEOMETRY_TYPES[spec.geometry] === info.geometryType);
    return [{ layer: layer ?? main, target: serviceLayer(connection, info) }];
  }

  const entries = info.layers ?? [];
  const entryOf = new Map(layers.map((layer) => [layer, entries.find(({ name }) => isNamedAfter(name, layer.spec))]));
  const free = entries.filter(({ name }) => !Object.values(LAYER_SPECS).some((spec) => isNamedAfter(name, spec)));
  const fitting = free.filter((entry) => mayHold(entry, main.spec.geometry));
  if (!entryOf.get(main) && fitting.length === 1) entryOf.set(main, fitting[0]);
  if (!entryOf.get(main)) {
    const problem = `The service has no layer named ${main.spec.id}. Its layers are: ${listLayers(entries)}.`;
    throw new OmmgpsError('ambiguous', problem, 'Add the number of a layer to the URL.', { file: connection.url });
  }

  const pairings: Pairing[] = [];
  for (const [layer, entry] of entryOf) {
    if (entry) {
      const at = connection.at(`${connection.url}/${entry.id}`);
      pairings.push({ layer, target: serviceLayer(at, await at.json<LayerInfo>('')) });
    } else {
      const message = `The service has no layer named ${layer.spec.id}, so that layer is not saved.`;
      connection.options.notify?.({ level: 'warning', code: 'layer-not-saved', message, file: connection.url });
    }
  }
  return pairings;
}

/** A server that does not list its capabilities is left to speak for itself. */
export function allows({ info }: ServiceLayer, capability: 'Query' | 'Create' | 'Delete'): boolean {
  const listed = info.capabilities?.toLowerCase().split(/\s*,\s*/);
  if (!listed) return true;
  // Before ArcGIS 10.1, "Editing" stood for every kind of edit.
  const anyEdit = listed.includes('editing') && !listed.some((name) => ['create', 'update', 'delete'].includes(name));
  return listed.includes(capability.toLowerCase()) || (anyEdit && capability !== 'Query');
}

function checkTarget({ layer: { spec }, target }: Pairing): void {
  const refuse = (problem: string, remedy: string): never => {
    throw new OmmgpsError('unsupported', `The layer "${target.name}" ${problem}.`, remedy, {
      file: target.connection.url,
    });
  };
  const wanted = describeGeometry(GEOMETRY_TYPES[spec.geometry]);
  if (target.info.geometryType !== GEOMETRY_TYPES[spec.geometry]) {
    refuse(
      `holds ${describeGeometry(target.info.geometryType)}, and ${spec.id} are ${wanted}`,
      `Pick a layer of ${wanted}.`,
    );
  }
  // Layers of one trip share their ids and times, so saving to the wrong one would replace what it holds.
  const other = Object.values(LAYER_SPECS).find((each) => each.id !== spec.id && isNamedAfter(target.name, each));
  if (other && !target.fields.some(({ name }) => isOnlyIn(name, spec, other))) {
    refuse(`is meant for ${other.id}, not for ${spec.id}`, 'Pick another layer.');
  }
  if (!allows(target, 'Create')) {
    refuse('does not allow adding features', 'Sign in as an editor, or turn on editing in the layer’s settings.');
  }
  if (!allows(target, 'Query')) {
    refuse('does not let editors see its features, so a save could not be checked', 'Allow that in its settings.');
  }
}

function isOnlyIn(fieldName: string, spec: LayerSpec, other: LayerSpec): boolean {
  const has = ({ fields }: LayerSpec): boolean => fields.some(({ name }) => name === fieldName.toLowerCase());
  return has(spec) && !has(other);
}
