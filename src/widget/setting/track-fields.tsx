import React from 'react';
import type { PanelConfig } from '../../panel/config';
import { NamesField, SelectField, TextField, type Choice } from '../../panel/ui/fields';
import { SettingTextContext } from './messages';

type TrackOptions = PanelConfig['trackOptions'];

const ODOMETER_UNITS = ['m', 'km', 'mi', 'ft', 'm/s', 'km/h', 'mph', 'ticks'] as const;

interface TrackFieldsProps {
  options: TrackOptions;
  /** Those of the default track layer. Without one, names are typed. */
  fields: string[] | undefined;
  onChange: (options: TrackOptions) => void;
}

export function TrackFields({ options, fields, onChange }: TrackFieldsProps): React.ReactElement {
  const text = React.useContext(SettingTextContext);
  const automatic = text('automatic');

  /** A saved value stays on offer, even when the layer no longer has it. */
  function choicesOf<Value extends string>(known: readonly Value[], saved: Value | undefined): Choice<Value | ''>[] {
    const values = new Set(saved ? [...known, saved] : known);
    return [{ value: '', label: automatic }, ...Array.from(values, (value) => ({ value, label: value }))];
  }

  function column(role: 'time' | 'odometer'): React.ReactElement {
    const saved = options.columns?.[role];
    const field = {
      label: text(`${role}Field`),
      value: saved ?? '',
      testId: `${role}-field`,
      onChange: (name: string) => onChange({ ...options, columns: { ...options.columns, [role]: name || undefined } }),
    };
    return fields ? (
      <SelectField {...field} choices={choicesOf(fields, saved)} />
    ) : (
      <TextField {...field} placeholder={automatic} />
    );
  }

  const trips = { label: text('tripFields'), placeholder: automatic, testId: 'trip-fields' };
  const setTrips = (names: string[]): void =>
    onChange({ ...options, tripFields: names.length > 0 ? names : undefined });

  return (
    <>
      {column('time')}
      <SelectField
        label={text('timeZone')}
        help={text('timeZoneHelp')}
        value={options.timeZone ?? ''}
        choices={choicesOf(['UTC', 'GPS', ...Intl.supportedValuesOf('timeZone')], options.timeZone)}
        onChange={(zone) => onChange({ ...options, timeZone: zone || undefined })}
        testId="time-zone"
      />
      {column('odometer')}
      <SelectField
        label={text('odometerUnit')}
        value={options.odometerUnit ?? ''}
        choices={choicesOf(ODOMETER_UNITS, options.odometerUnit)}
        onChange={(unit) => onChange({ ...options, odometerUnit: unit || undefined })}
        testId="odometer-unit"
      />
      {fields ? (
        <NamesField {...trips} names={fields} value={options.tripFields ?? []} onChange={setTrips} />
      ) : (
        <TextField
          {...trips}
          help={text('tripFieldsHelp')}
          value={options.tripFields?.join(', ') ?? ''}
          onChange={(names) =>
            setTrips(
              names
                .split(',')
                .map((name) => name.trim())
                .filter(Boolean),
            )
          }
        />
      )}
    </>
  );
}
