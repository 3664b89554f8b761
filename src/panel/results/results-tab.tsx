import React from 'react';
import { IMPOSSIBLE_DRIVING } from '../../engine/notices';
import type { Drawing } from '../map/result-layers';
import type { View } from '../props';
import { useText } from '../text/text';
import type { Units } from '../text/units';
import { Callout, ErrorCallout, NoticeList } from '../ui/notices';
import { Section } from '../ui/section';
import { Toggle } from '../ui/toggle';
import type { Matching, FinishedMatch } from '../use-matching';
import { Extent } from './extent';
import { Filters } from './filters';
import { LayerList } from './layer-list';
import { Headline } from './positioning/headline';
import { PositioningSections } from './positioning/positioning-sections';
import { leadOf } from './reports/answers';
import { ServiceFigures, StreetFigures } from './reports/report-figures';
import { ReportSections } from './reports/report-sections';
import './results.css';
import { ThemeField } from './theme-field';
import { useBackdrop } from './use-backdrop';
import { useExplorer } from './use-explorer';
import { chosenUnits } from './use-result-text';

interface ResultsTabProps {
  run: FinishedMatch;
  /** True when the inputs have changed since the run. */
  stale: boolean;
  drawing: Drawing;
  view?: View;
  /** Absent while nothing can be matched. */
  matchAgain?: Matching['matchAgain'];
}

export function ResultsTab({ run, stale, drawing, view, matchAgain }: ResultsTabProps): React.ReactElement {
  const { t, say, units } = useText();
  const { result } = run;
  const { layers, summary, notices, failures, settings } = result;
  const lead = React.useMemo(() => leadOf(result, run.order.files.observations !== undefined), [run]);
  const explorer = useExplorer(run, view, drawing.layers, lead);
  const impossible = notices.find(({ code }) => code === IMPOSSIBLE_DRIVING);
  useBackdrop(explorer);
  const warnings = notices.filter(({ level }) => level === 'warning').length;
  const reports = <ReportSections explorer={explorer} lead={lead} />;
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
        {lead !== 'positions' && <Extent result={result} filter={lead === 'stops' ? explorer.filter : undefined} />}
        {lead === 'positions' && <Headline explorer={explorer} />}
        {lead === 'streets' && <StreetFigures explorer={explorer} />}
        <Filters explorer={explorer} onByDate={matchAgain && ((byDate) => matchAgain({ byDate }, explorer.filter))} />
        {lead === 'stops' && <ServiceFigures explorer={explorer} />}
        {view && <ThemeField explorer={explorer} hasLegend={lead !== 'positions' || explorer.theme !== 'positions'} />}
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
      {lead !== 'positions' && reports}
      <PositioningSections run={run} explorer={explorer} lead={lead} />
      {lead === 'positions' && reports}
      {view && <LayerList onMap={drawing.layers} all={Object.values(layers)} />}
      <div className="ommgps-lead ommgps-beside">
        <span>{t('unitsLabel')}</span>
        <Toggle
          label={t('unitsLabel')}
          scale="s"
          value={units}
          choices={(['metric', 'us'] as const).map((value) => ({ value, label: t(`units_${value}`) }))}
          onChange={(value: Units) => chosenUnits.set(value)}
          testId="units"
        />
      </div>
    </div>
  );
}
