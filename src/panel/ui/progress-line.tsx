import React from 'react';
import { useText } from '../text/text';
import { Progress } from './calcite';

interface ProgressLineProps {
  label: string;
  done?: number;
  total?: number;
  rows?: { done: number; total: number };
  remainingS?: number;
  testId?: string;
}

/** Fewer are done before the count could be read. */
const FEWEST_ROWS_SHOWN = 20_000;

export function ProgressLine({ label, rows, remainingS, testId, ...steps }: ProgressLineProps): React.ReactElement {
  const { t, percent } = useText();
  const { done = 0, total = 0 } = rows ?? steps;
  const minutes = remainingS === undefined ? undefined : Math.round(remainingS / 60);
  // One long step would sit at 0% as if it were stuck.
  const known = done > 0 && total > 1;
  return (
    <div className="ommgps-progress" data-testid={testId}>
      <div className="ommgps-spread">
        <span role="status">{label}</span>
        {known && <span>{percent(Math.floor((100 * done) / total) / 100)}</span>}
      </div>
      {/* Calcite 2 counts to 1 and later versions to 100, so the bar's length is set from outside. */}
      <div className="ommgps-progress-track">
        <div style={{ inlineSize: known ? `${(100 * done) / total}%` : '100%' }}>
          <Progress label={label} type={known ? 'determinate' : 'indeterminate'} value={100} />
        </div>
      </div>
      {rows && total >= FEWEST_ROWS_SHOWN && (
        <div className="ommgps-spread ommgps-hint">
          <span>{t('rowsDone', { done, total })}</span>
          {minutes !== undefined && <span>{t('timeLeft', { minutes })}</span>}
        </div>
      )}
    </div>
  );
}
