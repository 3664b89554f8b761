import React from 'react';
import { NOTABLE_OFFSET_S } from '../../../engine/positions';
import { quantile } from '../../../engine/quantile';
import type { Layer } from '../../../reports/layer';
import type { TripSummary } from '../../../reports/run-summary';
import { zoomTo } from '../../map/navigate';
import { useClickedFeature } from '../../map/picking';
import { useText } from '../../text/text';
import { ErrorCallout } from '../../ui/notices';
import { Facts, Section } from '../../ui/section';
import type { Explorer } from '../use-explorer';
import { columnOf, tripSeries } from './series';
import { Timeline } from './timeline';
import { TripList } from './trip-list';
import { useChosenPosition } from './use-chosen-position';

interface TripsProps {
  trips: TripSummary[];
  positions: Layer;
  explorer: Explorer;
  startOpen: boolean;
}

/** A log begins with the stubs of trips that were under way, and those show nothing. */
function firstWholeTrip(trips: TripSummary[]): TripSummary {
  const matched = trips.filter(({ error }) => !error);
  const usualRows = quantile(
    matched.map(({ rows }) => rows),
    0.5,
  );
  return matched.find(({ rows }) => rows >= usualRows) ?? trips[0];
}

/** The trip list and the timeline of the chosen trip, both linked to the map. */
export function Trips({ trips, positions, explorer, startOpen }: TripsProps): React.ReactElement {
  const { t, length, number, span } = useText();
  const { view } = explorer;
  const onMap = explorer.layers.find(({ id }) => id === 'positions');
  const [choice, setChoice] = useChosenPosition();
  const usual = React.useMemo(() => firstWholeTrip(trips), [trips]);
  const trip = trips.find(({ tripId }) => tripId === choice?.tripId) ?? usual;
  const series = React.useMemo(() => tripSeries(positions, trip.tripId), [positions, trip]);
  const chosen = choice?.row === undefined ? -1 : series.rows.indexOf(choice.row);
  useClickedFeature(view, onMap?.layer, (objectId) =>
    setChoice({ tripId: String(columnOf(positions, 'trip_id')[objectId - 1]), row: objectId - 1 }),
  );

  function select(tripId: string): void {
    setChoice({ tripId });
    explorer.showTrip(explorer.soloTripId && tripId);
    const own = tripSeries(positions, tripId);
    const prefix = own.numbers('lon').some(Number.isFinite) ? '' : 'raw_';
    zoomTo(view, own.numbers(`${prefix}lon`), own.numbers(`${prefix}lat`));
  }
  const failed = trips.filter(({ error }) => error).length;
  const { startMs, endMs, odometerClockOffsetS = 0 } = trip;
  const when = startMs !== undefined && endMs !== undefined && span(startMs, endMs);
  return (
    <>
      {trips.length > 1 && (
        <Section
          heading={t('tripsHeading')}
          description={t(failed > 0 ? 'tripsFailed' : 'tripCount', { count: trips.length, failed })}
          icon="list"
          startOpen={startOpen || failed > 0}
          testId="trip-list"
        >
          <TripList trips={trips} selectedId={trip.tripId} onSelect={select} />
        </Section>
      )}
      <Section
        heading={t('timelineHeading')}
        description={trips.length === 1 && when ? when : t('tripNamed', { id: trip.tripId })}
        icon="graph-time-series"
        startOpen={startOpen || choice !== undefined}
        testId="trip"
      >
        {trip.error ? (
          <ErrorCallout error={trip.error} />
        ) : (
          series.rows.length > 0 && (
            <Timeline
              key={trip.tripId}
              series={series}
              chosen={chosen < 0 ? undefined : chosen}
              onChoose={(index) => setChoice({ tripId: trip.tripId, row: series.rows[index] })}
              view={view}
            />
          )
        )}
        <Facts
          rows={[
            [t('factRoute'), trip.routeName],
            [t('figurePositions'), trips.length > 1 && number(trip.rows)],
            [
              t('figureSigma'),
              trips.length > 1 &&
                trip.medianSigmaM !== undefined &&
                t('plusMinus', { value: length(trip.medianSigmaM) }),
            ],
            [
              t('factClockOffset'),
              Math.abs(odometerClockOffsetS) >= NOTABLE_OFFSET_S &&
                t('seconds', { value: number(odometerClockOffsetS, 1) }),
            ],
          ]}
        />
      </Section>
    </>
  );
}
