import React from 'react';
import { INPUT_ROLES } from '../../pipeline/job';
import { filesWithRole, mainFiles } from '../draft';
import { isGiven } from '../setup';
import { useText } from '../text/text';
import { Button, Icon } from '../ui/calcite';
import { useFilePicker } from '../ui/files';
import { ErrorCallout } from '../ui/notices';
import { OriginField } from '../match/origin-field';
import { Section } from '../ui/section';
import { SelectionSwitch } from '../match/selection-switch';
import type { Matching } from '../use-matching';
import './data.css';
import { FileList } from './file-list';
import { InputSection } from './input-section';
import type { Inspecting } from './use-inspection';

const SAMPLES = [
  { name: 'trip', label: 'trySample', testId: 'sample' },
  { name: 'fleet', label: 'tryFleet', testId: 'sample-fleet' },
] as const;

interface DataTabProps {
  matching: Matching;
  inspecting: Inspecting;
  /** True while a save needs the result to stay. */
  locked: boolean;
}

export function DataTab({ matching, inspecting: { inspection, task }, locked }: DataTabProps): React.ReactElement {
  const { t } = useText();
  const { setup, edit } = matching;
  const { draft, origins } = setup;
  const picker = useFilePicker(matching.addFiles, 'files', true);
  const isEmpty = draft.files.length === 0 && !isGiven(origins.track);
  const roles = INPUT_ROLES.filter(
    (role) =>
      filesWithRole(draft, role).length > 0 ||
      (role === 'track' && origins.track.kind !== 'files' && isGiven(origins.track)),
  );
  const offersLayers = origins.track.kind !== 'files' || setup.entries.some(({ holds }) => holds === 'points');
  const unknown = mainFiles(draft, 'unknown');
  const sampleButtons = SAMPLES.map(({ name, label, testId }) => (
    <Button
      key={name}
      appearance={isEmpty ? 'outline-fill' : 'transparent'}
      scale={isEmpty ? 'm' : 's'}
      iconStart="play"
      disabled={locked}
      testId={testId}
      on={{ click: () => matching.matchSample(name) }}
    >
      {t(label)}
    </Button>
  ));
  return (
    <>
      <div className="ommgps-stack ommgps-lead">
        {isEmpty ? (
          // Both ways to begin come first, since a Widget Controller opens its panel at 360 by 360 px.
          <div className="ommgps-drop ommgps-drop-large">
            <span className="ommgps-key ommgps-strong">
              <Icon icon="upload-to" scale="m" />
              {t('dropHere')}
            </span>
            <div className="ommgps-buttons">
              <Button testId="browse" on={{ click: picker.open }}>
                {t('browse')}
              </Button>
              {sampleButtons}
            </div>
            <p className="ommgps-hint">{t('dropHelp')}</p>
          </div>
        ) : (
          <div className="ommgps-drop">
            <Icon icon="upload-to" scale="s" />
            <span>{t('dropMore')}</span>
            <Button appearance="outline-fill" scale="s" testId="browse" on={{ click: picker.open }}>
              {t('browse')}
            </Button>
          </div>
        )}
        {picker.input}
        {offersLayers && (
          <OriginField
            slot="track"
            label={t(origins.track.kind === 'none' ? 'orLayer' : 'slot_track')}
            setup={setup}
            edit={edit}
          />
        )}
        <SelectionSwitch slot="track" setup={setup} edit={edit} />
        {isEmpty && (
          <div className="ommgps-invitation">
            <p>{t('welcome')}</p>
            <p className="ommgps-hint">{t('sampleHelp')}</p>
          </div>
        )}
        {!isEmpty && (draft.files.length === 0 || draft.sampleName !== undefined) && (
          <div className="ommgps-buttons">{sampleButtons}</div>
        )}
        {task.error && <ErrorCallout error={task.error} />}
      </div>
      {roles.map((role) => (
        <InputSection key={role} role={role} inspection={inspection} setup={setup} edit={edit} />
      ))}
      {unknown.length > 0 && (
        <Section
          heading={t('notUsed')}
          description={t('originFiles', { name: unknown[0].file.name, others: unknown.length - 1 })}
          icon="question"
          startOpen
          testId="input-unknown"
        >
          <p className="ommgps-hint">{t('unknownHelp')}</p>
          <FileList role="unknown" draft={draft} edit={edit} />
        </Section>
      )}
      {(draft.files.length > 0 || matching.run) && (
        <div className="ommgps-lead ommgps-buttons">
          <Button
            appearance="transparent"
            kind="neutral"
            scale="s"
            iconStart="reset"
            disabled={locked}
            testId="start-over"
            on={{ click: matching.startOver }}
          >
            {t('startOver')}
          </Button>
        </div>
      )}
    </>
  );
}
