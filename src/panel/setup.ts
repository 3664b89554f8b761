import { INPUT_ROLES, type InputRole, type Job } from '../pipeline/job';
import type { PanelConfig } from './config';
import { filesWithRole, lineFilesRole, slotOf, SLOTS, type Draft, type Origin, type Slot } from './draft';
import type { MapEntry } from './map/catalogue';
import type { Elevation } from './map/ground';
import { layerSource } from './map/layer-source';
import type { PopupFeature } from './map/use-popup-feature';
import type { MessageKey } from './messages';
import type { View } from './props';
import type { Order } from './work/order';

/** The draft, set against the map as it is now. */
export interface Setup {
  draft: Draft;
  config: PanelConfig;
  origins: Record<Slot, Origin>;
  entries: MapEntry[];
  view?: View;
  selections?: Record<string, number[]>;
  popupFeature?: PopupFeature;
}

export type EditDraft = (change: (draft: Draft) => Partial<Draft>) => void;

/** Whether or not the analyst wants it used. A road network is always taken whole. */
export function selectionOf({ draft, origins, selections }: Setup, slot: Slot): number[] {
  const origin = origins[slot];
  if (origin.kind !== 'layer' || (slot !== 'track' && slot !== 'lines')) return [];
  if (slot === 'lines' && draft.lineRole === 'roads') return [];
  return slot === 'lines' && draft.pickedIds.length > 0 ? draft.pickedIds : (selections?.[origin.entry.id] ?? []);
}

/**
 * The selection that a match keeps to. Opening a pop-up selects its feature, which is no wish to match that alone: so
 * unless the analyst says otherwise, it does not count. Nor does one point, which is never a track.
 */
export function selectionInUse(setup: Setup, slot: Slot): number[] {
  const { draft, origins, popupFeature } = setup;
  const [ids, origin] = [selectionOf(setup, slot), origins[slot]];
  const isInPopup =
    origin.kind === 'layer' && popupFeature?.entryId === origin.entry.id && popupFeature.objectId === ids[0];
  const isIncidental = ids.length === 1 && (slot === 'track' || isInPopup);
  return (draft.ignoreSelection[slot] ?? isIncidental) ? [] : ids;
}

export function isGiven(origin: Origin): boolean {
  return origin.kind === 'address' ? origin.url.trim() !== '' : origin.kind !== 'none';
}

export function usesStreets({ draft, origins }: Setup): boolean {
  return draft.lineRole === 'route' && isGiven(origins.lines) && isGiven(origins.streets);
}

/** Whether there is anything to match to. */
export function hasLines(setup: Setup): boolean {
  return isGiven(setup.origins.lines) || usesFiles(setup, 'gtfs');
}

/** Whether the files of a role take part in a match. Pseudoranges say more than a track, and win over it. */
export function usesFiles(setup: Setup, role: InputRole): boolean {
  const { draft, origins } = setup;
  const has = (other: InputRole): boolean => filesWithRole(draft, other).length > 0;
  const slot = slotOf(role);
  if (role === 'roads' && usesStreets(setup) && origins.streets.kind === 'files') return true;
  if (!has(role) || (slot && origins[slot].kind !== 'files')) return false;
  if (slot === 'lines') return role === lineFilesRole(draft);
  const usesTrack = has('track') && !(has('observations') && has('navigation'));
  return slot !== 'track' || (role === 'track') === usesTrack;
}

/** What must still be added before anything can be matched. */
export function missingInput(setup: Setup): MessageKey | undefined {
  const { track } = setup.origins;
  if (!isGiven(track)) return 'needTrack';
  if (track.kind !== 'files' || usesFiles(setup, 'track')) return undefined;
  if (!usesFiles(setup, 'observations')) return 'needObservations';
  return usesFiles(setup, 'navigation') ? undefined : 'needNavigation';
}

export function elevationOf({ origins: { terrain }, view }: Setup): Elevation | undefined {
  if (terrain.kind === 'ground') return view?.map?.ground;
  return terrain.kind === 'layer' ? terrain.entry.elevation : undefined;
}

async function sourceOf(setup: Setup, slot: Slot): Promise<Job[InputRole]> {
  const origin = setup.origins[slot];
  if (slot === 'terrain' && elevationOf(setup)) return { kind: 'host' };
  if (origin.kind === 'address' && isGiven(origin)) return { kind: 'service', url: origin.url };
  if (origin.kind !== 'layer') return undefined;
  return layerSource(origin.entry, setup.view, selectionInUse(setup, slot));
}

function filesInUse(setup: Setup): Order['files'] {
  const roles = INPUT_ROLES.filter((role) => usesFiles(setup, role));
  return Object.fromEntries(roles.map((role) => [role, filesWithRole(setup.draft, role)]));
}

/** The track and the files in use, to show what is in them. */
export async function orderToInspect(setup: Setup): Promise<Order> {
  const { sampleName: name, read } = setup.draft;
  return { job: { name, read, track: (await sourceOf(setup, 'track')) as Job['track'] }, files: filesInUse(setup) };
}

export async function orderToMatch(setup: Setup): Promise<Order> {
  const { draft, origins } = setup;
  const { lineRole } = draft;
  const files = filesInUse(setup);
  const read = { ...draft.read };
  if (origins.lines.kind === 'files' && lineFilesRole(draft) !== lineRole) {
    files[lineRole] = files[lineFilesRole(draft)];
    files[lineFilesRole(draft)] = undefined;
    read[lineRole] = read[lineFilesRole(draft)];
  }
  const roleOf = (slot: Slot): InputRole => (slot === 'lines' ? lineRole : slot === 'streets' ? 'roads' : slot);
  const slots = SLOTS.filter((slot) => slot !== 'streets' || usesStreets(setup));
  const sources = await Promise.all(slots.map(async (slot) => [roleOf(slot), await sourceOf(setup, slot)]));
  const job: Job = {
    ...Object.fromEntries(sources),
    name: draft.sampleName,
    read,
    settings: hasLines(setup) ? draft.settings : { ...draft.settings, method: 'raw' },
    simulated: draft.sampleName !== undefined || undefined,
  };
  return { job, files: Object.fromEntries(Object.entries(files).filter(([, own]) => own)) };
}
