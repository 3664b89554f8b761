import React from 'react';
import type { SettingSpec } from '../../engine/settings/spec';
import { SETTINGS, type Settings } from '../../engine/settings/table';
import { useText } from '../text/text';
import { NamesField, NumberField, SelectField, SwitchField, TextField } from '../ui/fields';
import { useFocusWhenSought } from '../ui/sought-setting';

export interface SettingsProps {
  /** Only those that differ from the defaults. */
  values: Partial<Settings>;
  onChange(values: Partial<Settings>): void;
  /** The fields of the line layer. Without them, field names are typed. */
  fieldNames?: string[];
}

/** A default is left unsaid, so that a saved configuration follows the defaults of later versions. */
export function withSetting(values: Partial<Settings>, name: keyof Settings, value: unknown): Partial<Settings> {
  const others = Object.entries(values).filter(([other]) => other !== name);
  return Object.fromEntries(
    value === undefined || value === SETTINGS[name].default ? others : [...others, [name, value]],
  );
}

type SettingFieldProps = SettingsProps & { name: keyof Settings };

/** The control for one row of the engine's table of settings. */
export function SettingField(props: SettingFieldProps): React.ReactElement {
  return (
    <div ref={useFocusWhenSought(props.name)}>
      <SettingControl {...props} />
    </div>
  );
}

function SettingControl({ name, values, onChange, fieldNames = [] }: SettingFieldProps): React.ReactElement {
  const { t, lookUp, number } = useText();
  const spec: SettingSpec = SETTINGS[name];
  const value = values[name] ?? spec.default;
  const set = (next: unknown): void => onChange(withSetting(values, name, next));
  const common = {
    label: t(`setting_${name}`),
    help: t(`settingHelp_${name}`),
    onChange: set,
    testId: `setting-${name}`,
  };

  if (spec.kind === 'switch') return <SwitchField {...common} value={value === true} />;
  if (spec.kind === 'number') {
    const decimals = String(spec.default).split('.')[1]?.length ?? 0;
    const placeholder = spec.default === null ? t('automatic') : number(spec.default, decimals);
    const given = values[name];
    return (
      <NumberField
        {...common}
        value={typeof given === 'number' ? given : undefined}
        min={spec.min}
        max={spec.max}
        unit={spec.unit}
        placeholder={placeholder}
      />
    );
  }
  if (spec.kind === 'choice') {
    const choices = spec.choices.map((choice) => ({ value: choice, label: lookUp(`${name}_${choice}`, choice) }));
    // The table's help names the choices as the command line spells them.
    const help = lookUp(`${name}Help_${String(value)}`, lookUp(`${name}Help`, common.help));
    return <SelectField {...common} help={help} value={String(value)} choices={choices} />;
  }

  const text = String(value);
  if (fieldNames.length > 0 && (name === 'roadFields' || name === 'levelField')) {
    const chosen = text
      .split(',')
      .map((field) => field.trim())
      .filter(Boolean);
    const help = name === 'roadFields' ? t('roadFieldsHelp') : common.help;
    return (
      <NamesField
        {...common}
        help={help}
        names={fieldNames}
        placeholder={t('chooseFields')}
        value={chosen}
        onChange={(names) => set(names.join(','))}
      />
    );
  }
  if (fieldNames.length > 0 && (name === 'roadIdField' || name === 'onewayField')) {
    const special = [
      { value: '', label: t('automatic') },
      ...(name === 'onewayField' ? [{ value: 'none', label: t('noField') }] : []),
    ];
    const fields = [...new Set([...fieldNames, text])].filter((field) => !special.some((one) => one.value === field));
    return (
      <SelectField
        {...common}
        value={text}
        choices={[...special, ...fields.map((field) => ({ value: field, label: field }))]}
      />
    );
  }
  return <TextField {...common} value={text} />;
}
