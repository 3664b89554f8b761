import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';
import type { LayerId } from '../reports/layer';
import type { Settings } from '../engine/settings/table';
import type { ReadOptions } from '../formats/read-options';

const CONFIG_VERSION = 1;

/** A service layer. Where the map holds a layer with this address, its filter and selection apply. */
export interface LayerAddress {
  url: string;
  title?: string;
}

/** What the app's author chose. Plain JSON. The analyst can change all of it in the panel. */
export interface PanelConfig {
  version: typeof CONFIG_VERSION;
  /** The layers that the panel starts with. With a route, the roads carry its detours; `ground` is the map's own elevation. */
  inputs: {
    track?: LayerAddress;
    route?: LayerAddress;
    roads?: LayerAddress;
    terrain?: LayerAddress | 'ground';
    stops?: LayerAddress;
    beacons?: LayerAddress;
  };
  /** How to read the track: its fields, time zone and trips. The fields of a road layer are among `settings`. */
  trackOptions: ReadOptions;
  settings: Partial<Settings>;
  /** The existing layers that results are saved to. */
  targets: Partial<Record<LayerId, LayerAddress>>;
  /** Matches a simulated sample on opening: the fleet, or else one trip, whose layers those in `inputs` replace. */
  runSample: boolean | 'fleet';
}

export const DEFAULT_CONFIG: PanelConfig = {
  version: CONFIG_VERSION,
  inputs: {},
  trackOptions: {},
  settings: {},
  targets: {},
  runSample: false,
};

/** Turns a saved configuration, whole or partial, frozen or not, into a fresh one of the current version. */
export function migrateConfig(saved: unknown): PanelConfig {
  const given: Partial<Omit<PanelConfig, 'version'>> & { version?: unknown } =
    typeof saved === 'object' && saved !== null ? JSON.parse(JSON.stringify(saved)) : {};
  if (given.version !== undefined && given.version !== CONFIG_VERSION) {
    throw new OmmgpsError(
      'bad-setting',
      msg`The configuration has version ${String(given.version)}, and this OMMGPS reads version ${CONFIG_VERSION}.`,
      msg`Install the OMMGPS that saved it, or a later one.`,
    );
  }
  return {
    version: CONFIG_VERSION,
    inputs: given.inputs ?? {},
    trackOptions: given.trackOptions ?? {},
    settings: given.settings ?? {},
    targets: given.targets ?? {},
    runSample: given.runSample === 'fleet' ? 'fleet' : given.runSample === true,
  };
}
