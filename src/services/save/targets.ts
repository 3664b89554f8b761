import { OmmgpsError } from '../../engine/errors';
import { listed, msg, type Message } from '../../engine/message';
import { notice } from '../../engine/notices';
import type { Layer, LayerId, LayerSpec } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';
import { mapConcurrently } from '../batches';
import { Connection, type ServiceOptions } from '../connection';
import { describeGeometry, GEOMETRY_TYPES, isServiceRoot, listLayers, mayHold } from '../query/service-layer';
import { serviceLayer, type ServiceLayer } from '../query/service-layer';
import type { LayerInfo } from '../rest-types';
import { rightsTo, type Rights } from './rights';

/** A feature service, one layer of one, or a layer's URL for each result layer that is to be saved. */
export type SaveTarget = string | Partial<Record<LayerId, string>>;

interface Pairing {
  layer: Layer;
  target: ServiceLayer;
}

export interface CheckedPairing extends Pairing {
  rights: Rights;
}

function isNamedAfter(name: string | undefined, spec: LayerSpec): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
  return [spec.id, spec.title].map(plain).includes(plain(name ?? ''));
}

/** Finds the service layer that each result layer goes to, and checks that it can take it. */
export async function pairTargets(
  layers: Layer[],
  target: SaveTarget,
  options: ServiceOptions,
): Promise<CheckedPairing[]> {
  const pairings: Pairing[] = [];
  if (typeof target === 'string') pairings.push(...(await pairAt(new Connection(target, options), layers)));
  else {
    for (const layer of layers) {
      const url = target[layer.spec.id];
      if (url) pairings.push(...(await pairAt(new Connection(url, options), [layer])));
    }
  }
  if (pairings.length === 0) {
    throw new OmmgpsError(
      'missing-input',
      msg`None of the result’s layers has a target.`,
      msg`Pick a layer to save to.`,
    );
  }
  for (const pairing of pairings) {
    const { url } = pairing.target.connection;
    const sharing = pairings.filter((other) => other.target.connection.url === url).map(({ layer }) => layer.spec.id);
    if (sharing.length > 1) {
      const problem = msg`The layers ${listed(sharing)} have the same target, and would replace each other.`;
      throw new OmmgpsError('ambiguous', problem, msg`Give each a layer of its own.`, { file: url });
    }
  }
  return mapConcurrently(pairings, async (pairing) => ({ ...pairing, rights: await checkTarget(pairing) }));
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
    const problem = msg`The service has no layer named ${main.spec.id}. Its layers are: ${listLayers(entries)}.`;
    throw new OmmgpsError('ambiguous', problem, msg`Add the number of a layer to the URL.`, { file: connection.url });
  }

  const pairings = await mapConcurrently([...entryOf], async ([layer, entry]): Promise<Pairing[]> => {
    if (entry) {
      const at = connection.at(`${connection.url}/${entry.id}`);
      return [{ layer, target: serviceLayer(at, await at.json<LayerInfo>('')) }];
    }
    const message = msg`The service has no layer named ${layer.spec.id}, so that layer is not saved.`;
    if (layer.rowCount > 0)
      connection.options.notify?.(notice('warning', 'layer-not-saved', message, { file: connection.url }));
    return [];
  });
  return pairings.flat();
}

export function notAnEditorError(target: ServiceLayer): OmmgpsError {
  const problem = msg`The layer "${target.name}" does not allow adding features.`;
  const remedy = msg`Sign in as its owner or as an editor, or save to a new feature service.`;
  return new OmmgpsError('unsupported', problem, remedy, { file: target.connection.url });
}

async function checkTarget({ layer: { spec }, target }: Pairing): Promise<Rights> {
  const { name, info } = target;
  const refuse = (problem: Message, remedy: Message): never => {
    throw new OmmgpsError('unsupported', problem, remedy, { file: target.connection.url });
  };
  const wanted = describeGeometry(GEOMETRY_TYPES[spec.geometry]);
  if (info.geometryType !== GEOMETRY_TYPES[spec.geometry]) {
    refuse(
      msg`The layer "${name}" holds ${describeGeometry(info.geometryType)}, and ${spec.id} are ${wanted}.`,
      msg`Pick a layer of ${wanted}.`,
    );
  }
  // Layers of one trip share their ids and times, so saving to the wrong one would replace what it holds.
  const other = Object.values(LAYER_SPECS).find((each) => each.id !== spec.id && isNamedAfter(name, each));
  if (other && !target.fields.some((field) => isOnlyIn(field.name, spec, other))) {
    refuse(msg`The layer "${name}" is meant for ${other.id}, not for ${spec.id}.`, msg`Pick another layer.`);
  }
  const rights = await rightsTo(target);
  if (!rights.create) throw notAnEditorError(target);
  if (!rights.query) {
    refuse(
      msg`The layer "${name}" does not let editors see its features, so a save could not be checked.`,
      msg`Allow that in its settings.`,
    );
  }
  return rights;
}

function isOnlyIn(fieldName: string, spec: LayerSpec, other: LayerSpec): boolean {
  const has = ({ fields }: LayerSpec): boolean => fields.some(({ name }) => name === fieldName.toLowerCase());
  return has(spec) && !has(other);
}
