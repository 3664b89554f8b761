import React from 'react';
import type { Layer } from '../../../reports/layer';
import { zoomToRows } from '../../map/show-rows';
import { DOUBT_COLOUR } from '../../map/style';
import { Swatch } from '../../map/swatch';
import { useOverlay } from '../../map/use-overlay';
import { useText } from '../../text/text';
import { Action, Button } from '../../ui/calcite';
import { Facts, Section } from '../../ui/section';
import { numbersOf } from '../cells';
import type { Explorer } from '../use-explorer';
import { doubtsOf, type DoubtfulStretch } from './doubts';
import { useChosenPosition } from './use-chosen-position';

const HALO = { colour: DOUBT_COLOUR, widthPx: 18, opacity: 0.55 };
const MARGIN_M = 150;

interface DoubtSectionProps {
  explorer: Explorer;
  positions: Layer;
  /** Those that the filters let through. Absent means all. */
  tripIds?: Set<string>;
  startOpen: boolean;
}

/** Marks the doubtful stretches on the map, and steps through them. */
export function DoubtSection({ explorer, positions, tripIds, startOpen }: DoubtSectionProps): React.ReactNode {
  const { t, number, percent, dateTime, duration } = useText();
  const all = React.useMemo(() => doubtsOf(positions), [positions]);
  const doubts = React.useMemo(() => all.filter(({ tripId }) => !tripIds || tripIds.has(tripId)), [all, tripIds]);
  const { theme, soloTripId } = explorer;
  const paths = React.useMemo(() => {
    const shown = doubts.filter(({ tripId }) => theme === 'positions' && (soloTripId ?? tripId) === tripId);
    return shown.map(({ path }) => path);
  }, [doubts, theme, soloTripId]);
  useOverlay(explorer.view, paths, HALO, explorer.layers.find(({ id }) => id === 'track_lines')?.layer);
  const [current, setCurrent] = React.useState<DoubtfulStretch>();
  const [, choose] = useChosenPosition();
  if (doubts.length === 0) return null;

  const index = current ? doubts.indexOf(current) : -1;
  function goTo(next: number): void {
    const doubt = doubts[(next + doubts.length) % doubts.length];
    setCurrent(doubt);
    explorer.showTrip(doubt.tripId);
    choose({ tripId: doubt.tripId, row: doubt.rows[doubt.rows.length >> 1] });
    zoomToRows(explorer.view, positions, doubt.rows, MARGIN_M);
  }
  function factsOf({ tripId, rows, leastConfidence }: DoubtfulStretch): [string, string | false][] {
    const [startMs, endMs] = [rows[0], rows[rows.length - 1]].map(numbersOf(positions, 'time_utc'));
    return [
      [t('factTrip'), tripId],
      [t('factWhen'), !Number.isNaN(startMs) && dateTime(startMs)],
      [
        t('figurePositions'),
        endMs > startMs
          ? t('withNote', { value: number(rows.length), note: duration((endMs - startMs) / 1000) })
          : number(rows.length),
      ],
      [t('factLeastConfidence'), percent(leastConfidence)],
    ];
  }
  return (
    <Section
      heading={t('doubtsHeading')}
      description={t('doubtsSummary', { count: doubts.length })}
      icon="question"
      startOpen={startOpen}
      testId="doubts"
    >
      <p className="ommgps-hint ommgps-key">
        <Swatch colour={`${DOUBT_COLOUR}99`} shape="line" />
        {t('doubtsHelp')}
      </p>
      <div className="ommgps-spread ommgps-pager">
        <Action
          icon="chevron-left"
          iconFlipRtl
          scale="s"
          text={t('previousDoubt')}
          on={{ click: () => goTo(Math.max(index, 0) - 1) }}
        />
        <span role="status">
          {index >= 0 && t('countOf', { count: number(index + 1), total: number(doubts.length) })}
        </span>
        <Action
          icon="chevron-right"
          iconFlipRtl
          scale="s"
          text={t(index < 0 ? 'firstDoubt' : 'nextDoubt')}
          textEnabled={index < 0}
          testId="next-doubt"
          on={{ click: () => goTo(index + 1) }}
        />
      </div>
      {index >= 0 && <Facts rows={factsOf(doubts[index])} />}
      {soloTripId !== undefined && explorer.view && explorer.result.summary.trips.length > 1 && (
        <Button appearance="transparent" scale="s" testId="all-trips" on={{ click: () => explorer.showTrip() }}>
          {t('showAllTrips')}
        </Button>
      )}
    </Section>
  );
}
