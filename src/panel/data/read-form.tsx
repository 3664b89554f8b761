import React from 'react';
import {
  COLUMN_ROLES,
  READ_CHOICES,
  READ_OPTIONS,
  type ColumnRole,
  type ReadOptions,
} from '../../formats/read-options';
import type { Recognition } from '../../formats/recognition';
import type { InputRole } from '../../pipeline/job';
import { useText } from '../text/text';
import { Button } from '../ui/calcite';
import { Disclosure } from '../ui/disclosure';
import { NamesField, NumberField, SelectField, TextField } from '../ui/fields';

type OptionName = Exclude<keyof ReadOptions, 'columns'>;

interface Offer {
  columns: ColumnRole[];
  options: OptionName[];
}

const TABLE_OPTIONS: OptionName[] = ['encoding', 'separator', 'decimalMark', 'sheet', 'layer'];
const CLOCK_OPTIONS: OptionName[] = ['timeUnit', 'startDate'];
const LINES: [Offer] = [{ columns: [], options: ['crs', 'encoding', 'layer'] }];
const CHECKS: [Offer, Offer] = [
  { columns: ['lon', 'lat', 'time', 'id'], options: ['timeZone', 'dateOrder', 'crs'] },
  { columns: ['date', 'gpsWeek', 'position'], options: [...CLOCK_OPTIONS, 'angleUnit', ...TABLE_OPTIONS] },
];
const USUAL_FOR_TRACK: Offer = {
  columns: ['lon', 'lat', 'time', 'date', 'odometer'],
  options: ['odometerUnit', 'timeZone', 'dateOrder', 'tripFields', 'tripGapS', 'crs'],
};

/** What can be corrected for each input: the usual things, then the rare ones. */
export const OFFERS: Partial<Record<InputRole, [Offer, Offer?]>> = {
  track: [
    USUAL_FOR_TRACK,
    {
      columns: COLUMN_ROLES.filter((role) => role !== 'id' && !USUAL_FOR_TRACK.columns.includes(role)),
      options: (Object.keys(READ_OPTIONS) as OptionName[]).filter(
        (name) => ![...USUAL_FOR_TRACK.options, 'columns', 'terrainUnit'].includes(name),
      ),
    },
  ],
  odometer: [
    { columns: ['time', 'odometer'], options: ['odometerKind', 'odometerUnit', 'timeZone', 'dateOrder'] },
    {
      columns: ['date', 'gpsWeek', 'yawRate', 'vehicle'],
      options: ['metresPerTick', ...CLOCK_OPTIONS, ...TABLE_OPTIONS],
    },
  ],
  route: LINES,
  roads: LINES,
  stops: [{ columns: ['lon', 'lat'], options: ['crs', 'encoding', 'layer'] }],
  terrain: [{ columns: [], options: ['terrainUnit', 'crs'] }],
  beacons: CHECKS,
  reference: CHECKS,
};

interface ReadFormProps {
  options: ReadOptions;
  onChange(change: (options: ReadOptions) => ReadOptions): void;
  columnNames: string[];
  layerNames?: string[];
  recognised?: Recognition;
}

/** No column can have this name, since an empty name already means none. */
const AUTOMATIC = '\0';

function withValue<Values extends object>(values: Values, name: keyof Values, value: unknown): Values {
  const others = Object.entries(values).filter(([other]) => other !== name);
  return Object.fromEntries(value === undefined ? others : [...others, [name, value]]) as Values;
}

function ColumnField({
  role,
  options,
  onChange,
  columnNames,
  recognised,
}: ReadFormProps & { role: ColumnRole }): React.ReactElement {
  const { t } = useText();
  const given = options.columns?.[role];
  const found = given === undefined ? recognised?.columns[role] : undefined;
  const names = [...new Set([...columnNames, ...(given ? [given] : [])])].filter(Boolean);
  const choices = [
    { value: AUTOMATIC, label: found ? t('automaticIs', { value: found }) : t('automatic') },
    { value: '', label: t('noField') },
    ...names.map((name) => ({ value: name, label: name })),
  ];
  function choose(name: string): void {
    onChange((old) => {
      const columns = withValue(old.columns ?? {}, role, name === AUTOMATIC ? undefined : name);
      return withValue(old, 'columns', Object.keys(columns).length > 0 ? columns : undefined);
    });
  }
  return (
    <SelectField
      label={t(`column_${role}`)}
      value={given ?? AUTOMATIC}
      choices={choices}
      onChange={choose}
      testId={`column-${role}`}
    />
  );
}

/** The analyst's own zone is the likeliest, so it stands near the top. */
function timeZones(current: string): string[] {
  const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
  return [...new Set(['UTC', own, 'GPS', current, ...Intl.supportedValuesOf('timeZone')])].filter(Boolean);
}

function OptionField({
  name,
  options,
  onChange,
  columnNames,
  layerNames,
  recognised,
}: ReadFormProps & { name: OptionName }): React.ReactElement {
  const { t, lookUp } = useText();
  const set = (value: unknown): void => onChange((old) => withValue(old, name, value === '' ? undefined : value));
  const common = { label: t(`read_${name}`), help: t(`readHelp_${name}`), onChange: set, testId: `read-${name}` };
  if (name === 'tripFields') {
    const value = options.tripFields ?? recognised?.tripFields ?? [];
    return <NamesField {...common} names={columnNames} value={value} placeholder={t('chooseFields')} />;
  }
  if (name === 'tripGapS' || name === 'metresPerTick' || name === 'dayStartH') {
    return (
      <NumberField
        {...common}
        value={options[name]}
        min={0}
        max={name === 'dayStartH' ? 23 : 1e9}
        unit={{ tripGapS: 's', metresPerTick: 'm', dayStartH: 'h' }[name]}
        placeholder={t('automatic')}
      />
    );
  }
  const value = String(options[name] ?? '');
  const listed: Partial<Record<OptionName, readonly string[]>> = { ...READ_CHOICES, layer: layerNames };
  const values = name === 'timeZone' ? timeZones(value) : listed[name];
  if (!values) return <TextField {...common} value={value} placeholder={t('automatic')} />;
  const choices = [
    { value: '', label: t('automatic') },
    ...values.map((one) => ({ value: one, label: lookUp(`${name}_${one}`, one) })),
  ];
  return <SelectField {...common} value={value} choices={choices} />;
}

/** A layer's points have their place already. */
const FOR_FILES_ONLY: string[] = [
  'lon',
  'lat',
  'position',
  'lonSide',
  'latSide',
  'crs',
  'angleUnit',
  'axisOrder',
  'hemisphere',
  ...TABLE_OPTIONS,
];

interface CorrectionsProps extends ReadFormProps {
  offers: [Offer, Offer?];
  isLayer: boolean;
  /** The options and columns that an error asks for, and those that were guessed. */
  asked: string[];
  guessed: string[];
}

/** Overrides what the readers guessed. */
export function ReadForm({ offers, isLayer, asked, guessed, ...props }: CorrectionsProps): React.ReactElement {
  const { t } = useText();
  // What the messages name comes first, offered or not. Once the form is open only an error adds to it, or controls
  // would jump about.
  const [first, setFirst] = React.useState(() => [...new Set(guessed)]);
  const fresh = [...new Set(asked)].filter((name) => !first.includes(name));
  if (fresh.length > 0) setFirst([...fresh, ...first]);
  const applies = (name: string): boolean => !(isLayer && FOR_FILES_ONLY.includes(name)) && !first.includes(name);
  const fieldsOf = ({ columns, options }: Offer): React.ReactNode => (
    <>
      {props.columnNames.length > 0 && columns.length > 0 && (
        <div className="ommgps-pair ommgps-columns">
          {columns.filter(applies).map((role) => (
            <ColumnField key={role} role={role} {...props} />
          ))}
        </div>
      )}
      {options.filter(applies).map((name) => (
        <OptionField key={name} name={name} {...props} />
      ))}
    </>
  );
  const [usual, rare] = offers;
  return (
    <>
      {first.map((name) =>
        Object.hasOwn(READ_OPTIONS, name) ? (
          <OptionField key={name} name={name as OptionName} {...props} />
        ) : (
          <ColumnField key={name} role={name as ColumnRole} {...props} />
        ),
      )}
      {fieldsOf(usual)}
      {rare && (
        <Disclosure label={t('moreCorrections')} testId="more-corrections">
          {fieldsOf(rare)}
        </Disclosure>
      )}
      {Object.keys(props.options).length > 0 && (
        <div className="ommgps-buttons">
          <Button
            appearance="outline"
            kind="neutral"
            scale="s"
            iconStart="reset"
            on={{ click: () => props.onChange(() => ({})) }}
          >
            {t('undoCorrections')}
          </Button>
        </div>
      )}
    </>
  );
}
