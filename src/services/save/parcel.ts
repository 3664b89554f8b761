import type { CallFailure } from '../failure';
import type { Feature } from '../rest-types';

/** One row on its way to the target. It is settled once it has an `objectId` or a `refusal`. */
export interface Parcel {
  row: number;
  feature: Feature;
  objectId?: number;
  refusal?: CallFailure;
  /** It was sent, and whether it arrived is not yet known. */
  inDoubt?: boolean;
}

export const isOpen = (parcel: Parcel): boolean => parcel.objectId === undefined && !parcel.refusal;

/** What one request adds. */
export interface EditBatch {
  parcels: Parcel[];
  adds: string;
}

/** The first open parcels that are not under way, within both limits. One alone may exceed the characters. */
export function nextBatch(parcels: Parcel[], mostParcels: number, mostCharacters: number): EditBatch | undefined {
  const taken: Parcel[] = [];
  const texts: string[] = [];
  let characters = 0;
  for (const parcel of parcels) {
    if (!isOpen(parcel) || parcel.inDoubt) continue;
    const text = JSON.stringify(parcel.feature);
    characters += text.length + 1;
    if (taken.length > 0 && characters > mostCharacters) break;
    texts.push(text);
    if (taken.push(parcel) === mostParcels) break;
  }
  return taken.length > 0 ? { parcels: taken, adds: `[${texts.join(',')}]` } : undefined;
}
