import React from 'react';
import { nameForUser } from '../../formats/geodatabase-names';
import { mergeOptions, type ReadOptions } from '../../formats/read-options';
import type { InputRole } from '../../pipeline/job';
import { mainFiles, slotOf } from '../draft';
import { useLayerFields } from '../map/layer-fields';
import { usesFiles, type EditDraft, type Setup } from '../setup';
import { correctionsIn } from '../text/controls';
import { useText } from '../text/text';
import { Disclosure } from '../ui/disclosure';
import { ErrorCallout, NoticeList } from '../ui/notices';
import { Section } from '../ui/section';
import type { PanelInspection } from '../work/inspect';
import { FileList } from './file-list';
import { Question } from './question';
import { OFFERS, ReadForm } from './read-form';
import { Recognised } from './recognised';

const ICONS = {
  track: 'gps-on',
  observations: 'satellite1',
  navigation: 'satellite3',
  odometer: 'gauge',
  route: 'line',
  roads: 'road-sign',
  terrain: 'altitude',
  beacons: 'beacon',
  reference: 'line-check',
  stops: 'pin',
  gtfs: 'calendar',
} as const;

/** Errors that a correction can mend. */
const CORRECTABLE = ['missing-column', 'ambiguous', 'bad-value', 'bad-setting', 'missing-input'];

interface InputSectionProps {
  role: InputRole;
  inspection?: PanelInspection;
  setup: Setup;
  edit: EditDraft;
}

/** One input: its files, what was recognised in it, and the means to correct that. */
export function InputSection({ role, inspection, setup, edit }: InputSectionProps): React.ReactElement {
  const { t } = useText();
  const { draft, origins } = setup;
  const isLayer = role === 'track' && (origins.track.kind === 'layer' || origins.track.kind === 'address');
  const layerFields = useLayerFields(isLayer ? origins.track : { kind: 'none' });
  const isUsed = isLayer || usesFiles(setup, role);
  const input = isUsed ? inspection?.inputs.find((one) => one.role === role) : undefined;
  const isTrip = role === 'track' || role === 'observations';

  const files = isLayer ? [] : mainFiles(draft, role);
  const names =
    files.length > 0
      ? t('originFiles', { name: nameForUser(files[0].file.name), others: files.length - 1 })
      : origins.track.kind === 'layer'
        ? origins.track.entry.title
        : '';
  const isOwn = (file: string): boolean =>
    input?.names.some((name) => file.startsWith(name) || name.startsWith(file)) ?? false;
  const isAnyones = (file: string): boolean =>
    inspection?.inputs.some(({ names: all }) => all.some((name) => file.startsWith(name) || name.startsWith(file))) ??
    false;
  const notices =
    inspection?.notices.filter(({ file }) => (file && isAnyones(file) ? isOwn(file) : isTrip && input)) ?? [];
  const columnNames = [
    ...new Set([
      ...(input?.recognised.flatMap((file) => file.columnNames) ?? []),
      ...(input?.fields ?? []),
      ...layerFields,
    ]),
  ];
  const offers = OFFERS[role];
  const slot = slotOf(role);
  const unusedBecause =
    role === 'track' && origins.track.kind === 'files'
      ? t('unusedForRaw')
      : (slot !== 'track' || origins.track.kind !== 'files') && t('unusedForOther', { role: slot ?? '' });
  const correct = (change: (options: ReadOptions) => ReadOptions): void =>
    edit(({ read }) => ({ read: { ...read, [role]: change(read[role] ?? {}) } }));
  const troubled = Boolean(input?.error) || notices.some(({ level }) => level === 'warning');

  return (
    <Section
      heading={t(`role_${role}`)}
      description={isUsed ? names : t('filesNotUsed', { names })}
      icon={troubled ? 'exclamation-mark-triangle' : ICONS[role]}
      startOpen={(isTrip && isUsed) || Boolean(input?.error)}
      testId={`input-${role}`}
    >
      {!isLayer && <FileList role={role} draft={draft} edit={edit} />}
      {!isUsed && unusedBecause && <p className="ommgps-hint">{unusedBecause}</p>}
      {input?.error?.answers ? (
        <Question
          error={input.error}
          answers={input.error.answers}
          onAnswer={(answer) => correct((old) => mergeOptions(old, answer))}
        />
      ) : input?.error ? (
        <ErrorCallout error={input.error} />
      ) : (
        input && <Recognised input={input} zone={inspection?.zone} trips={isTrip ? inspection?.trips : undefined} />
      )}
      <NoticeList notices={notices.map((notice) => (files.length > 1 ? notice : { ...notice, file: undefined }))} />
      {offers && isUsed && (
        <Disclosure
          label={t('correct')}
          demandsAttention={CORRECTABLE.includes(input?.error?.code ?? '')}
          testId="correct"
        >
          <ReadForm
            offers={offers}
            isLayer={isLayer}
            asked={correctionsIn(input?.error?.text?.remedy)}
            guessed={notices.flatMap(({ text }) => correctionsIn(text))}
            options={draft.read[role] ?? {}}
            columnNames={columnNames}
            layerNames={input?.layers}
            recognised={input?.recognised[0]}
            onChange={correct}
          />
        </Disclosure>
      )}
    </Section>
  );
}
