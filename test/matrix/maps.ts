import { prepareGuide, type Guide } from '../../src/engine/roads/guide';
import { buildStreets, type Street, type Streets } from './streets';
import type { Vehicle } from './vehicles';

export interface StreetMap {
  name: string;
  grounds: Vehicle['ground'][];
  /** Reads the layer on first use. */
  load: () => Promise<{ streets: Streets; roads: Guide }>;
}

export function streetMap(name: string, grounds: Vehicle['ground'][], read: () => Street[] | Promise<Street[]>) {
  let loaded: ReturnType<StreetMap['load']>;
  const load = async () => {
    const streets = buildStreets(name, await read());
    return { streets, roads: prepareGuide(streets.lines, 'roads') };
  };
  return { name, grounds, load: () => (loaded ??= load()) };
}
