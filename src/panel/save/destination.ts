import type { JobResult } from '../../pipeline/job';
import { withoutToken } from '../../services/address';
import type { SaveTarget } from '../../services/save-layer';
import { sameUrl } from '../draft';
import { addressOf, type MapEntry } from '../map/catalogue';

/** What the analyst has chosen. It outlasts a result, so that the next one goes to the same place. */
export interface Destination {
  /** `configured`, `new`, `address`, or the URL of a layer on the map. */
  choice?: string;
  address: string;
  serviceName: string;
  /** Raw fixes double a save, and each position carries its own fix anyway. */
  withRawFixes?: boolean;
}

/** A single layer takes one result layer, so it leaves no choice about the raw fixes. */
export function isWholeService(choice: string, address: string): boolean {
  return choice === 'new' || (choice === 'address' && !/\/\d+\/?$/.test(withoutToken(address)));
}

export function withoutRawFixes(layers: JobResult['layers']): JobResult['layers'] {
  return Object.fromEntries(Object.entries(layers).filter(([id]) => id !== 'raw_fixes'));
}

/** A target that is on the map is reached as the map reaches it: in its version, and with its key. */
export function asOnMap(target: SaveTarget, entries: MapEntry[]): SaveTarget {
  const reached = (url: string): string => {
    const entry = entries.find((one) => sameUrl(one.url, url));
    return entry ? addressOf(entry) : url;
  };
  if (typeof target === 'string') return reached(target);
  return Object.fromEntries(Object.entries(target).map(([id, url]) => [id, reached(url)]));
}
