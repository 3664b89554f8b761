import React from 'react';
import type { Method } from '../../../engine/positions';
import type { Comparison, ScoreCard } from '../../../reports/evaluation/comparison';
import type { Score } from '../../../reports/evaluation/statistics';
import { useKept } from '../../state/use-kept';
import { useText } from '../../text/text';
import { Button } from '../../ui/calcite';
import { BareSelect } from '../../ui/fields';
import { download } from '../../ui/files';
import { ErrorCallout } from '../../ui/notices';
import { ProgressLine } from '../../ui/progress-line';
import { Facts, Section } from '../../ui/section';
import { Toggle } from '../../ui/toggle';
import type { FinishedMatch } from '../../use-matching';
import { useTask } from '../../work/use-task';

const STATISTICS = ['meanM', 'deviationM', 'rangeM', 'minM', 'maxM'] as const;
/** A longer list of trips is for the downloaded table. */
const MOST_TRIPS_LISTED = 100;

/** The paper's Tables 2 and 3, turned so that the methods stand one under another. */
function ErrorTable({
  card,
  share,
  current,
}: {
  card: ScoreCard;
  share: keyof Score;
  current: Method;
}): React.ReactElement {
  const { t, number } = useText();
  return (
    <div className="ommgps-scroller" tabIndex={0} role="group" aria-label={t('errorsCaption')}>
      <table className="ommgps-table" data-testid="comparison">
        <thead>
          <tr>
            <th scope="col">{t('errorsCaption')}</th>
            {STATISTICS.map((name) => (
              <th key={name} scope="col">
                {t(`statistic_${name}`)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {card.methods.map(({ method, score, checks }) => (
            <tr key={method} aria-current={method === current || undefined}>
              <th scope="row">
                {t(`methodShort_${method}`)}
                {(score?.all.count ?? 0) < checks && (
                  <span className="ommgps-hint">
                    {t('checksPlaced', { placed: score?.all.count ?? 0, count: checks })}
                  </span>
                )}
              </th>
              {STATISTICS.map((name) => {
                const errorM = score?.[share][name];
                return <td key={name}>{number(errorM, Number(errorM) < 100 ? 1 : 0)}</td>;
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Scores({ comparison, current }: { comparison: Comparison; current: Method }): React.ReactElement {
  const { t, number } = useText();
  const [share, setShare] = React.useState<keyof Score>('all');
  const [tripId, setTripId] = React.useState('');
  const { trips, overall, basis } = comparison;
  const card = trips.find((trip) => trip.tripId === tripId) ?? overall;
  const tripChoices = [
    { value: '', label: t('allTrips') },
    ...trips.map((trip) => ({ value: trip.tripId, label: trip.tripId })),
  ];
  const fixes = (count?: number): string | false =>
    count !== undefined && t('countOf', { count: number(count), total: number(card.fixes?.epochs) });

  async function downloadTable(): Promise<void> {
    const { formatComparison } = await import('../../../formats/write/comparison-file');
    download(new File([formatComparison(comparison, 'csv')], 'ommgps-comparison.csv', { type: 'text/csv' }));
  }
  return (
    <>
      <p className="ommgps-hint">
        {t(basis === 'hidden-fixes' ? 'basis_hidden' : `basis_${basis}`, { count: card.methods[0]?.checks ?? 0 })}
      </p>
      {trips.length > 1 && trips.length <= MOST_TRIPS_LISTED && (
        <BareSelect label={t('tripsHeading')} value={tripId} choices={tripChoices} onChange={setTripId} />
      )}
      <Toggle<keyof Score>
        label={t('shareLabel')}
        scale="s"
        value={share}
        onChange={setShare}
        testId="share"
        choices={(['all', 'best95'] as const).map((value) => ({ value, label: t(`share_${value}`) }))}
      />
      <ErrorTable card={card} share={share} current={current} />
      <p className="ommgps-hint">{t('compareNote')}</p>
      <Facts
        rows={[
          [t('fixesWithoutAiding'), fixes(card.fixes?.withoutAiding)],
          [t('fixesWithAiding'), fixes(card.fixes?.withAiding)],
        ]}
      />
      <div className="ommgps-buttons">
        <Button
          appearance="outline"
          kind="neutral"
          scale="s"
          iconStart="download"
          testId="download-comparison"
          on={{ click: () => void downloadTable() }}
        >
          {t('downloadComparison')}
        </Button>
      </div>
    </>
  );
}

/** It matches everything again by each method, so it waits to be asked. */
export function ComparisonSection({ run }: { run: FinishedMatch }): React.ReactElement {
  const { t } = useText();
  const task = useTask('comparing');
  const [comparison, setComparison] = useKept<Comparison | undefined>('comparison', undefined);
  const compare = (): void =>
    task.start(async (work) => setComparison(await work.run('compare', run.order, run.elevation)));
  const isScored = run.result.summary.scoredAgainst !== undefined;
  return (
    <Section
      heading={t('compareHeading')}
      description={t(isScored ? 'compareSummary' : 'compareSummaryHidden')}
      icon="compare"
      startOpen={false}
      testId="compare-section"
      onOpen={comparison || task.running || !isScored ? undefined : compare}
    >
      {comparison ? (
        <Scores comparison={comparison} current={run.result.settings.method} />
      ) : (
        <>
          <p className="ommgps-hint">{t(isScored ? 'compareHelp' : 'compareHelpHidden')}</p>
          {task.error && <ErrorCallout error={task.error} />}
          {task.running && (
            <ProgressLine label={t('comparing')} {...(task.progress?.stage === 'matching' && task.progress)} />
          )}
          <Button
            appearance="outline"
            width="full"
            testId="compare"
            on={{ click: task.running ? task.cancel : compare }}
          >
            {t(task.running ? 'cancel' : 'compare')}
          </Button>
        </>
      )}
    </Section>
  );
}
