import React from 'react';
import { useText } from '../../text/text';
import { Section } from '../../ui/section';
import type { FinishedMatch } from '../../use-matching';
import { tripsPassing } from '../filter';
import type { Lead } from '../reports/answers';
import type { Explorer } from '../use-explorer';
import { ComparisonSection } from './comparison';
import { DoubtSection } from './doubt-section';
import { Headline } from './headline';
import { Reasons } from './reasons';
import { Trips } from './trips';

interface PositioningProps {
  run: FinishedMatch;
  explorer: Explorer;
  lead: Lead;
}

/** How well the vehicles were placed, overall and trip by trip. */
export function PositioningSections({ run, explorer, lead }: PositioningProps): React.ReactElement {
  const { t, percent } = useText();
  const { result, filter } = explorer;
  const { summary, layers } = result;
  const { rows, sources } = summary.overall;
  const tripIds = React.useMemo(() => tripsPassing(result, filter), [result, filter]);
  const trips = React.useMemo(
    () =>
      summary.trips
        .filter(({ tripId }) => !tripIds || tripIds.has(tripId))
        .sort((a, b) => (a.startMs ?? 0) - (b.startMs ?? 0)),
    [summary, tripIds],
  );
  const hasLines = (['route', 'roads', 'gtfs'] as const).some((role) => run.order.job[role] ?? run.order.files[role]);
  return (
    <>
      {lead !== 'positions' && (
        <Section
          heading={t('positioningHeading')}
          description={t('positioningSummary', { count: rows, share: percent((rows - sources.none) / rows) })}
          icon="gps-on"
          startOpen={false}
          testId="positioning"
        >
          <Headline explorer={explorer} />
        </Section>
      )}
      {layers.positions && (
        <DoubtSection explorer={explorer} positions={layers.positions} tripIds={tripIds} startOpen={lead !== 'stops'} />
      )}
      {layers.positions && trips.length > 0 && (
        <Trips explorer={explorer} trips={trips} positions={layers.positions} startOpen={lead !== 'stops'} />
      )}
      <Reasons {...summary.overall} />
      {hasLines && <ComparisonSection run={run} />}
    </>
  );
}
