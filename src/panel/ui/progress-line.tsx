import React from 'react';
import { useText } from '../text/text';
import { Progress } from './calcite';

interface ProgressLineProps {
  label: string;
  done?: number;
  total?: number;
  testId?: string;
}

export function ProgressLine({ label, done = 0, total = 0, testId }: ProgressLineProps): React.ReactElement {
  const { percent } = useText();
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
    </div>
  );
}
