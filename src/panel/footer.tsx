import React from 'react';
import type { Inspecting } from './data/use-inspection';
import type { Drawing } from './map/result-layers';
import type { MessageKey } from './messages';
import { hasLines, missingInput } from './setup';
import { useText } from './text/text';
import { Button, isRepeatClick } from './ui/calcite';
import { ErrorCallout } from './ui/notices';
import { ProgressLine } from './ui/progress-line';
import type { Matching } from './use-matching';

export const STEPS = ['data', 'match', 'results', 'save'] as const;
export type PanelStep = (typeof STEPS)[number];

interface FooterProps {
  step: PanelStep;
  onStep(step: PanelStep): void;
  matching: Matching;
  drawing: Drawing;
  inspecting: Inspecting;
  saving: boolean;
}

interface MainAction {
  label: MessageKey;
  testId: string;
  act(): void;
  /** Why it cannot be done now. */
  blockedBy?: MessageKey;
}

function mainAction({
  step,
  onStep,
  matching: { task, setup, match, run },
  saving,
}: FooterProps): MainAction | undefined {
  if (task.running) return { label: 'cancel', testId: 'cancel', act: task.cancel };
  const blockedBy = missingInput(setup);
  if (step === 'data' && blockedBy === 'needTrack' && setup.draft.files.length === 0) return undefined;
  if (step === 'data')
    return { label: hasLines(setup) ? 'toMatch' : 'toRoads', testId: 'next', act: () => onStep('match'), blockedBy };
  if (step === 'match')
    return {
      label: hasLines(setup) ? 'match' : 'matchRaw',
      testId: 'match',
      act: match,
      blockedBy: saving ? 'waitForSave' : blockedBy,
    };
  return step === 'results' && run ? { label: 'toSave', testId: 'next', act: () => onStep('save') } : undefined;
}

/** The one thing to do next, with the progress or the error of the last. */
export function Footer(props: FooterProps): React.ReactElement {
  const { t, lookUp } = useText();
  const { task, activity } = props.matching;
  const { rowsDone, rowCount } = props.drawing;
  const action = mainAction(props);
  const stage = task.progress?.stage ?? activity;
  const isWelcome = props.step === 'data' && action?.blockedBy === 'needTrack';
  const isMendedInData =
    props.step !== 'data' &&
    props.inspecting.inspection?.inputs.some(({ error }) => error && error.problem === task.error?.problem);
  function showInData(): void {
    // That step shows the same error, beside the controls that mend it.
    task.cancel();
    props.onStep('data');
  }
  return (
    <div className="ommgps-footer ommgps-stack">
      {task.error && (
        <div className="ommgps-footer-error" tabIndex={0}>
          <ErrorCallout error={task.error} onClose={task.cancel} />
        </div>
      )}
      {isMendedInData && (
        <Button width="full" appearance="outline" testId="to-data" on={{ click: showInData }}>
          {t('toData')}
        </Button>
      )}
      {task.running && <ProgressLine label={lookUp(`stage_${stage}`, stage)} {...task.progress} testId="progress" />}
      {props.inspecting.pending && props.step === 'data' && (
        <ProgressLine label={t('stage_reading')} testId="inspecting" />
      )}
      {!task.running && rowsDone < rowCount && (
        <ProgressLine label={t('drawing')} done={rowsDone} total={rowCount} testId="drawing" />
      )}
      {action?.blockedBy && !isWelcome && (
        <p className="ommgps-hint" role="status" data-testid="blocked">
          {t(action.blockedBy)}
        </p>
      )}
      {action && (
        <Button
          width="full"
          appearance={task.running || props.step === 'results' ? 'outline' : 'solid'}
          disabled={action.blockedBy !== undefined}
          testId={action.testId}
          on={{ click: (_, event) => isRepeatClick(event) || action.act() }}
        >
          {t(action.label)}
        </Button>
      )}
    </div>
  );
}
