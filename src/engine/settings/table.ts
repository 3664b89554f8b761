import { OmmgpsError } from '../errors';
import { msg, type Control, type Message } from '../message';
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

const DEFAULTS = Object.fromEntries([...SPECS].map(([name, spec]) => [name, spec.default]));

/** Names a setting in a message. */
export function settingControl(name: keyof Settings): Control {
  return { kind: 'setting', name, label: SETTINGS[name].label, flag: SETTINGS[name].flag };
}

/** What the value should have been, or undefined when it is fine. */
function unmetRequirement(spec: SettingSpec, value: unknown): Message | undefined {
  switch (spec.kind) {
    case 'number': {
      if (value === null && spec.default === null) return undefined;
      const fits = typeof value === 'number' && value >= spec.min && value <= spec.max;
      if (fits && (!spec.integer || Number.isInteger(value))) return undefined;
      return msg`a ${spec.integer ? msg`whole ` : ''}number from ${spec.min} to ${spec.max}${spec.unit ? ` ${spec.unit}` : ''}`;
    }
    case 'choice':
      return spec.choices.includes(value as string) ? undefined : msg`one of ${spec.choices.join(', ')}`;
    case 'switch':
      return typeof value === 'boolean' ? undefined : msg`true or false`;
    case 'text':
      return typeof value === 'string' ? undefined : msg`text`;
  }
}

/** Checks the given settings and fills in the rest with defaults. */
export function resolveSettings(given: Partial<Settings> = {}): Settings {
  const values: Record<string, unknown> = { ...DEFAULTS };
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined || value === values[name]) continue;
    const spec = SPECS.get(name);
    if (!spec) {
      const known = [...SPECS.keys()].join(', ');
      throw new OmmgpsError('bad-setting', msg`There is no setting "${name}".`, msg`The settings are ${known}.`);
    }
    const requirement = unmetRequirement(spec, value);
    if (requirement) {
      const control = settingControl(name as keyof Settings);
      const named = { commandLine: msg`${spec.label} (${name}, ${control})`, panel: msg`${control}` };
      const problem = msg`${named} cannot be "${String(value)}".`;
      throw new OmmgpsError('bad-setting', problem, msg`Give ${requirement}.`);
    }
    values[name] = value;
  }
  return values as Settings;
}
