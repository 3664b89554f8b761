import React from 'react';
import { IMPOSSIBLE_DRIVING } from '../../engine/notices';
import type { Drawing } from '../map/result-layers';
import type { View } from '../props';
import { useText } from '../text/text';
import { Callout, ErrorCallout, NoticeList } from '../ui/notices';
import { Section } from '../ui/section';
import type { Run } from '../use-matching';
import { ComparisonSection } from './comparison';
import { Headline } from './headline';
import { LayerList } from './layer-list';
import { Reasons } from './reasons';
import './results.css';
import { Trips } from './trips';

interface ResultsTabProps {
  run: Run;
  /** True when the inputs have changed since the run. */
  stale: boolean;
  drawing: Drawing;
  view?: View;
}

export function ResultsTab({ run, stale, drawing, view }: ResultsTabProps): React.ReactElement {
  const { t, say } = useText();
  const { layers, summary, notices, failures, settings } = run.result;
  const trips = React.useMemo(() => [...summary.trips].sort((a, b) => (a.startMs ?? 0) - (b.startMs ?? 0)), [summary]);
  const impossible = notices.find(({ code }) => code === IMPOSSIBLE_DRIVING);
  const warnings = notices.filter(({ level }) => level === 'warning').length;
  return (
    <div className="ommgps-results" data-testid="results">
      <div className="ommgps-stack ommgps-lead">
        {impossible && (
          <Callout kind="warning" title={t('impossibleTitle')} testId="impossible">
            {say(impossible.text ?? impossible.message)}
          </Callout>
        )}
        {stale && (
          <Callout kind="info" testId="stale">
            {t('staleResult')}
          </Callout>
        )}
        {failures.length > 0 && (
          <Callout kind="warning" testId="failures">
            {t('someTripsFailed', { count: failures.length })}
          </Callout>
        )}
        {settings.method === 'raw' && <Callout kind="info">{t('rawResult')}</Callout>}
        {drawing.error && <ErrorCallout error={drawing.error} />}
        <Headline {...summary} drawn={view ? drawing.layers.map(({ id }) => id) : []} />
      </div>
      {notices.length > 0 && (
        <Section
          heading={t('noticesHeading')}
          description={t('noticesSummary', { warnings, others: notices.length - warnings })}
          icon={warnings > 0 ? 'exclamation-mark-triangle' : 'information'}
          startOpen={false}
          testId="notes"
        >
          <NoticeList notices={notices} showTrips={summary.trips.length > 1} />
        </Section>
      )}
      {layers.positions && summary.trips.length > 0 && (
        <Trips
          trips={trips}
          positions={layers.positions}
          onMap={drawing.layers.find(({ id }) => id === 'positions')}
          view={view}
        />
      )}
      <Reasons {...summary.overall} />
      {(run.order.job.route ?? run.order.job.roads ?? run.order.files.route ?? run.order.files.roads) && (
        <ComparisonSection run={run} />
      )}
      {view && <LayerList onMap={drawing.layers} all={Object.values(layers)} />}
    </div>
  );
}
