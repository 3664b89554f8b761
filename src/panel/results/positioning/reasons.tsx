import React from 'react';
import type { Tally } from '../../../reports/evaluation/tally';
import { useText } from '../../text/text';
import { Section } from '../../ui/section';

export function Reasons({ reasons, rows }: Tally): React.ReactElement {
  const { t, lookUp, number, percent } = useText();
  const counted = Object.entries(reasons).sort((a, b) => b[1] - a[1]);
  const count = counted.reduce((sum, [, own]) => sum + own, 0);
  return (
    <Section
      heading={t('reasonsHeading')}
      description={t('reasonsSummary', { count, share: percent(count / rows) })}
      icon="satellite1"
      startOpen={false}
      testId="reasons"
    >
      {count === 0 && <p className="ommgps-hint">{t('reasonsNone')}</p>}
      {counted.map(([reason, own]) => (
        <div key={reason} className="ommgps-reason">
          <div className="ommgps-spread">
            <span>{lookUp(`reason_${reason}`, reason)}</span>
            <b>{number(own)}</b>
          </div>
          <div className="ommgps-bar" style={{ inlineSize: `${(100 * own) / counted[0][1]}%` }} />
          <p className="ommgps-hint">{lookUp(`reasonHelp_${reason}`, '')}</p>
        </div>
      ))}
    </Section>
  );
}
