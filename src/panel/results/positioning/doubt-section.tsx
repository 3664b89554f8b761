import React from 'react';
import type { Layer } from '../../../reports/layer';
import { zoomToRows } from '../../map/show-rows';
import { DOUBT_COLOUR } from '../../map/style';
import { Swatch } from '../../map/swatch';
import { useHalo } from '../../map/use-halo';
import { useText } from '../../text/text';
import { Action } from '../../ui/calcite';
import { Facts, Section } from '../../ui/section';
import { numbersOf } from '../cells';
import type { Explorer } from '../use-explorer';
import { doubtsOf, type Doubt } from './doubts';
import { useChosenPosition } from './use-chosen-position';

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
  const paths = React.useMemo(
    () => (explorer.theme === 'positions' ? doubts.map(({ path }) => path) : []),
    [doubts, explorer.theme],
  );
  useHalo(explorer.view, paths, DOUBT_COLOUR);
  const [current, setCurrent] = React.useState<Doubt>();
  const [, choose] = useChosenPosition();
  if (doubts.length === 0) return null;

  const index = current ? doubts.indexOf(current) : -1;
  function goTo(next: number): void {
    const doubt = doubts[(next + doubts.length) % doubts.length];
    setCurrent(doubt);
    explorer.setTheme('positions');
    choose({ tripId: doubt.tripId, row: doubt.rows[doubt.rows.length >> 1] });
    zoomToRows(explorer.view, positions, doubt.rows);
  }
  function factsOf({ tripId, rows, leastConfidence }: Doubt): [string, string | false][] {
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
    </Section>
  );
}
