import type { Settings } from '../engine/settings/table';
import { firstTableOf } from '../formats/geodatabase-names';
import type { InputRole, Job } from '../pipeline/job';
import { withoutToken } from '../services/address';
import type { LayerAddress, PanelConfig } from './config';
import type { MapEntry } from './map/catalogue';
import type { RoledFile } from './work/order';

/** An input that can come from the map or a service as well as from files. `streets` go with a known route. */
export type Slot = 'track' | 'lines' | 'streets' | 'terrain' | 'stops' | 'beacons';
export type LineRole = 'route' | 'roads';

export type Origin =
  | { kind: 'none' }
  | { kind: 'files' }
  | { kind: 'ground' }
  | { kind: 'layer'; entry: MapEntry }
  | ({ kind: 'address' } & LayerAddress);

/** What the analyst has set up so far. */
export interface Draft {
  files: RoledFile[];
  /** Only those chosen by hand: `originOf` settles the rest. */
  origins: Partial<Record<Slot, Origin>>;
  lineRole: LineRole;
  /** Lines clicked on the map. They win over the host's selection. */
  pickedIds: number[];
  /** Slots whose layer is taken whole, although some of its features are selected. */
  ignoreSelection: Partial<Record<Slot, boolean>>;
  read: NonNullable<Job['read']>;
  settings: Partial<Settings>;
  /** Set while the inputs are the simulated sample. */
  sampleName?: string;
}

export function initialDraft({ inputs, trackOptions, settings }: PanelConfig): Draft {
  const lineRole = inputs.route ? 'route' : 'roads';
  return {
    files: [],
    origins: {},
    lineRole,
    pickedIds: [],
    ignoreSelection: {},
    read: { track: trackOptions },
    settings,
  };
}

const ROLES_OF_SLOT: Record<Slot, InputRole[]> = {
  track: ['track', 'observations', 'navigation'],
  lines: ['route', 'roads'],
  streets: ['roads'],
  terrain: ['terrain'],
  stops: ['stops'],
  beacons: ['beacons'],
};
export const SLOTS = Object.keys(ROLES_OF_SLOT) as Slot[];

/** Keeps what the author configured, and what the map offers, out of every slot that the analyst has not set. */
export function withoutDefaults(draft: Draft): Draft {
  const none = SLOTS.filter((slot) => slot !== 'track').map((slot) => [slot, { kind: 'none' }]);
  return { ...draft, origins: { ...Object.fromEntries(none), ...draft.origins } };
}

export function slotOf(role: RoledFile['role']): Slot | undefined {
  return SLOTS.find((slot) => ROLES_OF_SLOT[slot].some((own) => own === role));
}

export function filesWithRole(draft: Draft, role: RoledFile['role']): File[] {
  return draft.files.filter((one) => one.role === role).map(({ file }) => file);
}

/** The role of the line files in use. Where there are only those of the other role, they stand in. */
export function lineFilesRole(draft: Draft): LineRole {
  const other = draft.lineRole === 'route' ? 'roads' : 'route';
  return filesWithRole(draft, draft.lineRole).length === 0 && filesWithRole(draft, other).length > 0
    ? other
    : draft.lineRole;
}

export function filesOfSlot(draft: Draft, slot: Slot): File[] {
  // Files of roads that stand in for the route are taken already.
  if (slot === 'streets' && lineFilesRole(draft) === 'roads' && (draft.origins.lines?.kind ?? 'files') === 'files')
    return [];
  const roles = slot === 'lines' ? [lineFilesRole(draft)] : ROLES_OF_SLOT[slot];
  return roles.flatMap((role) => mainFiles(draft, role)).map(({ file }) => file);
}

/** A file that is added, or given a new role, is meant to be used: its slot turns to it. */
function turnedTo(draft: Draft, roles: RoledFile['role'][]): Draft {
  const hasRoute = filesWithRole(draft, 'route').length > 0;
  const slots = roles.flatMap((role) => (role === 'roads' && hasRoute ? 'streets' : (slotOf(role) ?? [])));
  const givesLines = roles.includes('route') || roles.includes('roads');
  return {
    ...draft,
    origins: { ...draft.origins, ...Object.fromEntries(slots.map((slot) => [slot, { kind: 'files' }])) },
    lineRole: givesLines ? (hasRoute ? 'route' : 'roads') : draft.lineRole,
  };
}

/** The .shp that a file is or is a part of, or the same for a file geodatabase. */
function mainFileOf({ file }: RoledFile, files: RoledFile[]): RoledFile | undefined {
  const firstTable = firstTableOf(file.name);
  if (firstTable) return files.find((one) => one.file.name === firstTable);
  const name = file.name.toLowerCase().replace(/\.(dbf|shx|prj|cpg|qpj|sbn|sbx|qix|shp\.xml)$/, '.shp');
  return name.endsWith('.shp') ? files.find((one) => one.file.name.toLowerCase() === name) : undefined;
}

/** A shapefile or a file geodatabase counts as one file. */
export function mainFiles({ files }: Draft, role: RoledFile['role']): RoledFile[] {
  return files.filter((one) => one.role === role && (mainFileOf(one, files) ?? one) === one);
}

/** A file replaces an earlier one of its name. The parts of a shapefile may come one at a time. */
export function withFiles(draft: Draft, added: RoledFile[]): Draft {
  const names = new Set(added.map(({ file }) => file.name));
  const all = [...draft.files.filter(({ file }) => !names.has(file.name)), ...added];
  const files = all.map((one) => ({ ...one, role: (mainFileOf(one, all) ?? one).role }));
  return turnedTo(
    { ...draft, files },
    added.map(({ role }) => role),
  );
}

/** Without a role, the file is removed. A shapefile's parts go with it. */
export function withRole(draft: Draft, changed: RoledFile, role?: RoledFile['role']): Draft {
  const isChanged = (one: RoledFile): boolean => (mainFileOf(one, draft.files) ?? one) === changed;
  const files = draft.files.flatMap((one) => (!isChanged(one) ? [one] : role ? [{ ...one, role }] : []));
  return turnedTo({ ...draft, files }, role ? [role] : []);
}

export function sameUrl(a: string | undefined, b: string): boolean {
  const plain = (url: string): string => url.replace(/^https?:|\/+$/gi, '').toLowerCase();
  return a !== undefined && plain(a) === plain(b);
}

export function titleOf({ url, title }: LayerAddress): string {
  return title || withoutToken(url).replace(/^.*\/rest\/services\//i, '');
}

export function configuredOrigin(slot: Slot, { inputs }: PanelConfig, entries: MapEntry[]): Origin | undefined {
  const address = { ...inputs, lines: inputs.route ?? inputs.roads, streets: inputs.route && inputs.roads }[slot];
  if (address === 'ground') return entries.some(({ elevation }) => elevation) ? { kind: 'ground' } : undefined;
  if (!address) return undefined;
  const entry = entries.find(({ url }) => sameUrl(url, address.url));
  return entry ? { kind: 'layer', entry } : { kind: 'address', url: address.url, title: titleOf(address) };
}

/** The analyst's choice while it still exists; else dropped files, the author's choice, or what the map offers. */
export function originOf(slot: Slot, draft: Draft, config: PanelConfig, entries: MapEntry[]): Origin {
  const chosen = draft.origins[slot];
  const hasFiles = filesOfSlot(draft, slot).length > 0;
  const hasGround = entries.some(({ elevation }) => elevation);
  // By id, since the map's layers are listed anew after a remount.
  const entry = chosen?.kind === 'layer' && entries.find(({ id }) => id === chosen.entry.id);
  if (entry) return { kind: 'layer', entry };
  const gone =
    (chosen?.kind === 'files' && !hasFiles) || (chosen?.kind === 'ground' && !hasGround) || chosen?.kind === 'layer';
  if (chosen && !gone) return chosen;
  if (hasFiles) return { kind: 'files' };

  const configured = configuredOrigin(slot, config, entries);
  if (configured) return configured;
  if (chosen?.kind === 'layer') return { kind: 'none' };
  const lineLayers = entries.filter(({ holds }) => holds === 'lines');
  const hasFeed = filesWithRole(draft, 'gtfs').length > 0;
  if (slot === 'lines' && lineLayers.length === 1 && !hasFeed) return { kind: 'layer', entry: lineLayers[0] };
  const isRawGnss = filesWithRole(draft, 'observations').length > 0;
  return slot === 'terrain' && isRawGnss && hasGround ? { kind: 'ground' } : { kind: 'none' };
}
