import React from 'react';
import type { PanelConfig } from '../../panel/config';
import { InputText, Label } from '../../panel/ui/calcite';
import { Choice } from './choice';
import { SettingTextContext } from './messages';

type TrackOptions = PanelConfig['trackOptions'];

const ODOMETER_UNITS = ['m', 'km', 'mi', 'ft', 'm/s', 'km/h', 'mph', 'ticks'] satisfies TrackOptions['odometerUnit'][];

interface TrackFieldsProps {
  options: TrackOptions;
  /** Those of the default track layer. Without one, names are typed. */
  fields: string[] | undefined;
  onChange: (options: TrackOptions) => void;
}

export function TrackFields({ options, fields, onChange }: TrackFieldsProps): React.ReactElement {
  const text = React.useContext(SettingTextContext);

  function choice(
    key: 'timeField' | 'odometerField' | 'odometerUnit' | 'timeZone',
    value: string | undefined,
    known: readonly string[],
    set: (value?: string) => void,
  ): React.ReactElement {
    const values = [...new Set([...known, ...(value ? [value] : [])])];
    return (
      <Choice
        label={text(key)}
        value={value ?? ''}
        options={[['', text('automatic')], ...values.map((name): [string, string] => [name, name])]}
        onChange={(chosen) => set(chosen || undefined)}
        testId={key}
      />
    );
  }

  function typed(
    key: 'timeField' | 'odometerField' | 'tripFields',
    value: string | undefined,
    set: (value?: string) => void,
  ): React.ReactElement {
    return (
      <Label scale="s">
        {text(key)}
        <InputText
          scale="s"
          value={value ?? ''}
          placeholder={text('automatic')}
          testId={key}
          on={{ calciteInputTextChange: (input) => set(input.value.trim() || undefined) }}
        />
      </Label>
    );
  }

  function column(role: 'time' | 'odometer'): React.ReactElement {
    const set = (name?: string): void => onChange({ ...options, columns: { ...options.columns, [role]: name } });
    const name = options.columns?.[role];
    return fields ? choice(`${role}Field`, name, fields, set) : typed(`${role}Field`, name, set);
  }

  return (
    <>
      {column('time')}
      {choice('timeZone', options.timeZone, ['UTC', 'GPS', ...Intl.supportedValuesOf('timeZone')], (timeZone) =>
        onChange({ ...options, timeZone }),
      )}
      {column('odometer')}
      {choice('odometerUnit', options.odometerUnit, ODOMETER_UNITS, (unit) =>
        onChange({ ...options, odometerUnit: unit as TrackOptions['odometerUnit'] }),
      )}
      {typed('tripFields', options.tripFields?.join(', '), (names) =>
        onChange({
          ...options,
          tripFields: names
            ?.split(',')
            .map((name) => name.trim())
            .filter(Boolean),
        }),
      )}
    </>
  );
}
