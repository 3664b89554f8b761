import React from 'react';
import type { JobResult } from '../../pipeline/job';
import { useText } from '../text/text';
import { tripsPassing, type Filter } from './filter';

/** What a report rests on: how many trips, and when. */
export function Extent({ result, filter }: { result: JobResult; filter?: Filter }): React.ReactElement {
  const { t, span } = useText();
  const tripIds = React.useMemo(() => filter && tripsPassing(result, filter), [result, filter]);
  const trips = result.summary.trips.filter(({ tripId }) => !tripIds || tripIds.has(tripId));
  const startMs = trips.reduce((least, trip) => Math.min(least, trip.startMs ?? Infinity), Infinity);
  const endMs = trips.reduce((most, trip) => Math.max(most, trip.endMs ?? -Infinity), -Infinity);
  return (
    <p className="ommgps-hint" data-testid="extent">
      {t('tripCount', { count: trips.length })}
      {startMs <= endMs && ` · ${span(startMs, endMs)}`}
    </p>
  );
}
