import React from 'react';
import { toErrorRecord, type ErrorRecord } from '../../engine/errors';
import { SETTING_GROUPS, SETTINGS, type Settings } from '../../engine/settings/table';
import { useText } from '../text/text';
import { Button } from '../ui/calcite';
import { Disclosure } from '../ui/disclosure';
import { NumberField } from '../ui/fields';
import { download, useFilePicker } from '../ui/files';
import { Callout, ErrorCallout } from '../ui/notices';
import { SeekingContext } from '../ui/sought-setting';
import { Toggle } from '../ui/toggle';
import { readFile } from '../work/order';
import '../panel.css';
import { SettingField, withSetting, type SettingsProps } from './setting-field';

/** The paper's figure for a London bus. */
const USUAL_OFFSET_M = 5;
const SIGN_OF_SIDE = { left: 1, centre: 0, right: -1 };

/** The lane offset as people say it: a side and a distance. */
function SideField({ values, onChange }: SettingsProps): React.ReactElement {
  const { t } = useText();
  const offsetM = values.laneOffsetM ?? 0;
  const setOffset = (metres: number): void => onChange(withSetting(values, 'laneOffsetM', metres || 0));
  const sides = (['left', 'centre', 'right'] as const).map((value) => ({ value, label: t(`side_${value}`) }));
  const side = offsetM > 0 ? 'left' : offsetM < 0 ? 'right' : 'centre';
  return (
    <>
      <div className="ommgps-field">
        <span className="ommgps-label">{t('side')}</span>
        <Toggle
          label={t('side')}
          value={side}
          choices={sides}
          testId="side"
          onChange={(next) => setOffset(SIGN_OF_SIDE[next] * (Math.abs(offsetM) || USUAL_OFFSET_M))}
        />
        <p className="ommgps-hint">{t('sideHelp')}</p>
      </div>
      {side !== 'centre' && (
        <NumberField
          label={t('sideDistance')}
          unit="m"
          min={0}
          max={SETTINGS.laneOffsetM.max}
          value={Math.abs(offsetM)}
          testId="setting-laneOffsetM"
          onChange={(metres = 0) => setOffset(SIGN_OF_SIDE[side] * Math.abs(metres))}
        />
      )}
    </>
  );
}

function SettingsFile({ values, onChange }: SettingsProps): React.ReactElement {
  const { t } = useText();
  const [outcome, setOutcome] = React.useState<{ loaded?: string; error?: ErrorRecord }>({});
  const attempt = (work: () => Promise<void>): void => {
    setOutcome({});
    work().catch((error: unknown) => setOutcome({ error: toErrorRecord(error) }));
  };
  async function load(file: File): Promise<void> {
    const { readSettingsFile } = await import('../../formats/inputs/settings-file');
    onChange(readSettingsFile(await readFile(file)));
    setOutcome({ loaded: file.name });
  }
  async function save(): Promise<void> {
    const { writeSettingsFile } = await import('../../formats/inputs/settings-file');
    download(new File([writeSettingsFile(values)], 'ommgps-settings.json', { type: 'application/json' }));
  }
  const picker = useFilePicker(([file]) => attempt(() => load(file)), 'settings-file', false);
  const look = { appearance: 'outline', kind: 'neutral', scale: 's' } as const;
  return (
    <div className="ommgps-field">
      <span className="ommgps-label">{t('settingsFile')}</span>
      <div className="ommgps-buttons">
        <Button {...look} iconStart="folder-open" on={{ click: picker.open }}>
          {t('loadSettings')}
        </Button>
        <Button {...look} iconStart="download" testId="save-settings" on={{ click: () => attempt(save) }}>
          {t('saveSettings')}
        </Button>
        <Button
          {...look}
          iconStart="reset"
          testId="reset-settings"
          on={{ click: () => attempt(async () => onChange({})) }}
        >
          {t('resetSettings')}
        </Button>
      </div>
      {picker.input}
      {outcome.loaded && <Callout kind="success">{t('settingsLoaded', { file: outcome.loaded })}</Callout>}
      {outcome.error && <ErrorCallout error={outcome.error} />}
    </div>
  );
}

const GROUPS = Object.keys(SETTING_GROUPS) as (keyof typeof SETTING_GROUPS)[];

/** Every setting, with help, and the settings file. The widget's settings page shows it too. */
export function SettingsForm(props: SettingsProps): React.ReactElement {
  const { t } = useText();
  const sought = React.useContext(SeekingContext)?.sought;
  return (
    <div className="ommgps-stack">
      <SettingField name="method" {...props} />
      <SideField {...props} />
      <div>
        {GROUPS.map((group) => {
          const names = (Object.keys(SETTING_GROUPS[group]) as (keyof Settings)[]).filter(
            (name) => name !== 'method' && name !== 'laneOffsetM',
          );
          const count = names.filter((name) => name in props.values).length;
          return (
            <Disclosure
              key={group}
              label={t(`group_${group}`)}
              note={count > 0 ? t('changedSettings', { count }) : undefined}
              demandsAttention={names.some((name) => name === sought?.name) && sought}
              testId={`group-${group}`}
            >
              {names.map((name) => (
                <SettingField key={name} name={name} {...props} />
              ))}
            </Disclosure>
          );
        })}
      </div>
      <SettingsFile {...props} />
    </div>
  );
}
