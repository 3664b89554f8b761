import { Option, type Command } from 'commander';
import type { SettingSpec } from '../../engine/settings/spec';
import { SETTING_GROUPS, SETTINGS, type Settings } from '../../engine/settings/table';
import { parseNumber } from './numbers';

const HEADINGS: Record<string, string | undefined> = {
  general: 'Matching:',
  network: 'Road layer:',
  reports: 'Reports:',
  gnss: 'Pseudoranges:',
  paper: 'The paper’s gates and odometer factor (ommgps and mmgps):',
};
const UNIT_WORDS: Record<string, string | undefined> = { m: 'metres', s: 'seconds', '°': 'degrees' };

function optionsFor(spec: SettingSpec): Option[] {
  // The default is only shown, since a value from commander would hide that of a settings file.
  const help = spec.default === null || spec.default === '' ? spec.help : `${spec.help} Default: ${spec.default}.`;
  switch (spec.kind) {
    case 'number':
      return [new Option(`--${spec.flag} <${UNIT_WORDS[spec.unit ?? ''] ?? 'number'}>`, help).argParser(parseNumber)];
    case 'choice':
      return [new Option(`--${spec.flag} <name>`, help).choices(spec.choices)];
    case 'text':
      return [new Option(`--${spec.flag} <text>`, help)];
    case 'switch':
      return [
        new Option(`--${spec.flag}`, `${spec.help} Default: ${spec.default ? 'on' : 'off'}.`),
        new Option(`--no-${spec.flag}`, `Turns off --${spec.flag}.`),
      ];
  }
}

/** One flag for each row of the settings table, except those `without`. */
export function addSettingFlags(command: Command, without: (keyof Settings)[] = []): void {
  for (const [group, specs] of Object.entries(SETTING_GROUPS)) {
    command.optionsGroup(HEADINGS[group] ?? 'Other settings:');
    if (group === 'general')
      command.option('--settings <file>', 'A settings file, as `tune` writes. Flags override it.');
    for (const [name, spec] of Object.entries<SettingSpec>(specs)) {
      if (!without.includes(name as keyof Settings)) optionsFor(spec).forEach((option) => command.addOption(option));
    }
  }
}

/** What was given for a flag, by the flag's name without its dashes. */
export function flagValue<Value>(command: Command, flag: string): Value | undefined {
  return command.getOptionValue(new Option(`--${flag}`).attributeName());
}

export function settingsFromFlags(command: Command): Partial<Settings> {
  const entries = Object.entries(SETTINGS).map(([name, spec]) => [name, flagValue(command, spec.flag)]);
  // A list is the methods to compare, which is no setting.
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && !Array.isArray(value)));
}
