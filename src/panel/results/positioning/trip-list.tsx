import React from 'react';
import type { TripSummary } from '../../../reports/run-summary';
import { useText } from '../../text/text';
import { Action, Icon, InputText, List, ListItem } from '../../ui/calcite';

const PAGE_SIZE = 5;

interface TripListProps {
  trips: TripSummary[];
  selectedId: string;
  onSelect(tripId: string): void;
}

/** A fleet has thousands of trips, so only a page of them is made. Those that failed come first. */
export function TripList({ trips, selectedId, onSelect }: TripListProps): React.ReactElement {
  const { t, length, span } = useText();
  const [query, setQuery] = React.useState('');
  const found = React.useMemo(() => {
    const matches = trips.filter(({ tripId, routeName = '' }) =>
      `${tripId} ${routeName}`.toLowerCase().includes(query.trim().toLowerCase()),
    );
    return [...matches.filter(({ error }) => error), ...matches.filter(({ error }) => !error)];
  }, [trips, query]);
  const hasSeveralRoutes = React.useMemo(
    () => new Set(trips.flatMap(({ routeName }) => routeName ?? [])).size > 1,
    [trips],
  );
  const [first, setFirst] = React.useState(0);
  // A click on the map may choose a trip on another page.
  const [shownId, setShownId] = React.useState(selectedId);
  if (shownId !== selectedId) {
    setShownId(selectedId);
    const index = Math.max(
      0,
      found.findIndex(({ tripId }) => tripId === selectedId),
    );
    setFirst(index - (index % PAGE_SIZE));
  }
  const page = found.slice(first, first + PAGE_SIZE);

  function search({ value }: HTMLCalciteInputTextElement): void {
    setQuery(value);
    setFirst(0);
  }
  return (
    <>
      {trips.length > PAGE_SIZE && (
        <InputText
          label={t('findTrip')}
          placeholder={t('findTrip')}
          icon="search"
          clearable
          testId="find-trip"
          on={{ calciteInputTextInput: search }}
        />
      )}
      <List
        label={t('tripsHeading')}
        selectionMode="single-persist"
        selectionAppearance="border"
        className="ommgps-framed"
        testId="trips"
      >
        {page.map(({ tripId, routeName, startMs, endMs, distanceM, error }) => (
          <ListItem
            key={tripId}
            value={tripId}
            selected={tripId === selectedId}
            on={{ calciteListItemSelect: () => onSelect(tripId) }}
          >
            {/* With `label` and `description`, a screen reader would get the label alone. */}
            <span slot="content" className="ommgps-trip">
              <span>{tripId}</span>
              {hasSeveralRoutes && (
                <span className="ommgps-hint ommgps-trip-route" title={routeName}>
                  {routeName}
                </span>
              )}
              <span className="ommgps-hint">
                {startMs !== undefined && endMs !== undefined ? span(startMs, endMs) : t('noTimes')}
              </span>
            </span>
            <span slot="content-end" className="ommgps-key ommgps-trip-end">
              {error && <Icon icon="exclamation-mark-triangle" scale="s" className="ommgps-danger" />}
              {error ? t('tripFailed') : length(distanceM)}
            </span>
          </ListItem>
        ))}
      </List>
      {trips.length > PAGE_SIZE && (
        <div className="ommgps-spread ommgps-pager">
          <Action
            icon="chevron-left"
            iconFlipRtl
            scale="s"
            text={t('previousTrips')}
            disabled={first === 0}
            on={{ click: () => setFirst(Math.max(0, first - PAGE_SIZE)) }}
          />
          <span role="status">
            {page.length > 0
              ? t('pageOf', { first: first + 1, last: first + page.length, count: found.length })
              : t('noTripFound')}
          </span>
          <Action
            icon="chevron-right"
            iconFlipRtl
            scale="s"
            text={t('nextTrips')}
            disabled={first + PAGE_SIZE >= found.length}
            testId="next-trips"
            on={{ click: () => setFirst(first + PAGE_SIZE) }}
          />
        </div>
      )}
    </>
  );
}
