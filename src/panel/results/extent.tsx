import React from 'react';
import type { TripSummary } from '../../reports/run-summary';
import { useText } from '../text/text';

/** What a report rests on: how many trips, and when. */
export function Extent({ trips }: { trips: TripSummary[] }): React.ReactElement {
  const { t, span } = useText();
  const startMs = trips.reduce((least, trip) => Math.min(least, trip.startMs ?? Infinity), Infinity);
  const endMs = trips.reduce((most, trip) => Math.max(most, trip.endMs ?? -Infinity), -Infinity);
  return (
    <p className="ommgps-hint" data-testid="extent">
      {t('tripCount', { count: trips.length })}
      {startMs <= endMs && ` · ${span(startMs, endMs)}`}
    </p>
  );
}
