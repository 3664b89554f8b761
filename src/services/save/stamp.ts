import type { FieldSpec, LayerSpec } from '../../reports/layer';
import { resolveSettings, type Settings } from '../../engine/settings/table';
import { TRIP_KEY_LENGTH } from './trip-key';

export const TRIP_ID = 'trip_id';
export const TRIP_KEY = 'trip_key';
export const VERSION_FIELD = 'ommgps_version';
export const SETTINGS_FIELD = 'ommgps_settings';

/** What a save writes on every feature, beside the layer's own fields. */
const SAVE_FIELDS: FieldSpec[] = [
  { name: TRIP_KEY, alias: 'Trip key', type: 'string', length: TRIP_KEY_LENGTH },
  { name: VERSION_FIELD, alias: 'OMMGPS version', type: 'string', length: 32 },
  { name: SETTINGS_FIELD, alias: 'OMMGPS settings', type: 'string', length: 2000 },
];

/** An input that was itself read from a saved layer has such columns, and they are out of date. */
export function isSaveField(name: string): boolean {
  return SAVE_FIELDS.some((field) => field.name === name.toLowerCase());
}

export function withSaveFields(spec: LayerSpec): LayerSpec {
  return { ...spec, fields: [...spec.fields.filter((field) => !isSaveField(field.name)), ...SAVE_FIELDS] };
}

export interface Provenance {
  version: string;
  settings: Partial<Settings>;
  simulated?: boolean;
}

/** JSON of the method and of every setting that is not the default. With the version, that fixes them all. */
export function settingsRecord({ settings, simulated }: Provenance): string {
  const defaults: Record<string, unknown> = resolveSettings();
  const changed = Object.entries(resolveSettings(settings)).filter(
    ([name, value]) => name === 'method' || value !== defaults[name],
  );
  return JSON.stringify({ ...Object.fromEntries(changed), ...(simulated && { simulated }) });
}
