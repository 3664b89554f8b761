import { OmmgpsError } from '../errors';
import type { Control } from '../message';
import { GENERAL_SETTINGS } from './general';
import { GNSS_SETTINGS } from './gnss';
import { NETWORK_SETTINGS } from './network';
import { PAPER_SETTINGS } from './paper';
import { REPORT_SETTINGS } from './reports';
import type { SettingSpec, ValuesOf } from './spec';

export const SETTING_GROUPS = {
  general: GENERAL_SETTINGS,
  network: NETWORK_SETTINGS,
  reports: REPORT_SETTINGS,
  gnss: GNSS_SETTINGS,
  paper: PAPER_SETTINGS,
};

/** Every setting. This table drives validation, the flags, the panel and the docs. */
export const SETTINGS = {
  ...GENERAL_SETTINGS,
  ...NETWORK_SETTINGS,
  ...REPORT_SETTINGS,
  ...GNSS_SETTINGS,
  ...PAPER_SETTINGS,
};

export type Settings = ValuesOf<typeof SETTINGS>;

const SPECS = new Map<string, SettingSpec>(Object.entries(SETTINGS));

/** Names a setting in a message. */
export function settingControl(name: keyof Settings): Control {
  return { kind: 'setting', name, label: SETTINGS[name].label, flag: SETTINGS[name].flag };
}

/** What the value should have been, or undefined when it is fine. */
function unmetRequirement(spec: SettingSpec, value: unknown): string | undefined {
  switch (spec.kind) {
    case 'number': {
      if (value === null && spec.default === null) return undefined;
      const fits = typeof value === 'number' && value >= spec.min && value <= spec.max;
      if (fits && (!spec.integer || Number.isInteger(value))) return undefined;
      return `a ${spec.integer ? 'whole ' : ''}number from ${spec.min} to ${spec.max}${spec.unit ? ` ${spec.unit}` : ''}`;
    }
    case 'choice':
      return spec.choices.includes(value as string) ? undefined : `one of ${spec.choices.join(', ')}`;
    case 'switch':
      return typeof value === 'boolean' ? undefined : 'true or false';
    case 'text':
      return typeof value === 'string' ? undefined : 'text';
  }
}

/** Checks the given settings and fills in the rest with defaults. */
export function resolveSettings(given: Partial<Settings> = {}): Settings {
  const values: Record<string, unknown> = Object.fromEntries([...SPECS].map(([name, spec]) => [name, spec.default]));
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const spec = SPECS.get(name);
    if (!spec) {
      const known = [...SPECS.keys()].join(', ');
      throw new OmmgpsError('bad-setting', `There is no setting "${name}".`, `The settings are ${known}.`);
    }
    const requirement = unmetRequirement(spec, value);
    if (requirement) {
      const problem = `${spec.label} (${name}, --${spec.flag}) cannot be "${String(value)}".`;
      throw new OmmgpsError('bad-setting', problem, `Give ${requirement}.`);
    }
    values[name] = value;
  }
  return values as Settings;
}
