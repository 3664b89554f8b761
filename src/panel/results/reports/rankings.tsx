import React from 'react';
import type { Layer } from '../../../reports/layer';
import { useText } from '../../text/text';
import { numbersOf, textsOf } from '../cells';
import type { Explorer } from '../use-explorer';
import { lowestRows, missedStreetsOf } from './answers';
import { Ranking } from './ranking';

export interface RankingOfProps {
  explorer: Explorer;
  layer: Layer;
  startOpen: boolean;
}

function lineAt({ explorer, layer }: RankingOfProps, row: number): string {
  return explorer.names.line(textsOf(layer, 'route_id')(row), textsOf(layer, 'direction_id')(row));
}

/** The first of these fields that has a value. */
function nameAt(layer: Layer, row: number, ...fields: string[]): string {
  return fields.map((field) => textsOf(layer, field)(row)).find(Boolean) ?? '';
}

export function WorstStops(props: RankingOfProps): React.ReactElement {
  const { t, percent, delay } = useText();
  const { explorer, layer } = props;
  const at = (field: string, row: number): number => numbersOf(layer, field)(row);
  const judgedAt = (row: number): number => at('early', row) + at('on_time', row) + at('late', row);
  const rows = explorer.rowsOf('stop_performance');
  return (
    <Ranking
      {...props}
      heading={t('worstStopsHeading')}
      description={t('worstStopsSummary')}
      icon="clock"
      theme="stops"
      items={React.useMemo(() => lowestRows(rows, numbersOf(layer, 'on_time_percent'), judgedAt), [rows])}
      describe={(row) => ({
        name: nameAt(layer, row, 'stop_name', 'stop_id'),
        note: lineAt(props, row),
        value: t('shareOf', { share: percent(at('on_time_percent', row) / 100), count: judgedAt(row) }),
        valueNote: delay(at('median_delay_s', row)),
        rows: [row],
      })}
    />
  );
}

/** On a shorter one, the time at its stop or junction is all there is. */
const LEAST_SEGMENT_M = 100;

export function SlowestSegments(props: RankingOfProps): React.ReactElement {
  const { t, measure, length } = useText();
  const { explorer, layer } = props;
  const [speedAt, tripsAt, lengthAt] = ['p20_speed_mps', 'trips', 'length_m'].map((name) => numbersOf(layer, name));
  const rows = explorer.rowsOf('segment_speeds');
  function segmentAt(row: number): string {
    const [from, to] = ['from', 'to'].map((end) => nameAt(layer, row, `${end}_stop_name`, `${end}_stop_id`));
    return from ? t('fromTo', { from, to }) : nameAt(layer, row, 'road_name', 'road_id');
  }
  const rank = (): number[] =>
    lowestRows(
      rows.filter((row) => lengthAt(row) >= LEAST_SEGMENT_M),
      speedAt,
      tripsAt,
    );
  return (
    <Ranking
      {...props}
      heading={t('slowestHeading')}
      description={t('slowestSummary')}
      icon="gauge"
      theme="speeds"
      items={React.useMemo(rank, [rows])}
      describe={(row) => ({
        name: segmentAt(row),
        note: lineAt(props, row) || length(lengthAt(row)),
        value: measure(speedAt(row), 'speed', 1),
        valueNote: t('tripCount', { count: tripsAt(row) }),
        rows: [row],
      })}
    />
  );
}

export function MissedStreets(props: RankingOfProps): React.ReactElement {
  const { t, length } = useText();
  const streets = React.useMemo(() => missedStreetsOf(props.layer), [props.layer]);
  return (
    <Ranking
      {...props}
      heading={t('missedHeading')}
      description={t('missedSummary', { count: streets.length })}
      icon="road-sign"
      theme="streets"
      items={streets}
      describe={({ name, rows, missedM, lengthM }) => ({
        name,
        note: missedM < lengthM ? t('missedPart', { length: length(lengthM) }) : t('missedWhole'),
        value: length(missedM),
        rows,
      })}
    />
  );
}

export function LongestHalts(props: RankingOfProps): React.ReactElement {
  const { t, duration, dateTime } = useText();
  const { explorer, layer } = props;
  const [durationAt, stopAt] = [numbersOf(layer, 'duration_s'), textsOf(layer, 'stop_id')];
  const rows = explorer.rowsOf('halts');
  const rank = (): number[] => rows.filter((row) => !stopAt(row)).sort((a, b) => durationAt(b) - durationAt(a));
  const halts = React.useMemo(rank, [rows]);
  return (
    <Ranking
      {...props}
      heading={t('haltsHeading')}
      description={t(halts.length < rows.length ? 'haltsAwayFromStops' : 'haltCount', { count: halts.length })}
      icon="pause"
      theme="halts"
      items={halts}
      describe={(row) => ({
        name:
          nameAt(layer, row, 'road_name') ||
          lineAt(props, row) ||
          t('tripNamed', { id: nameAt(layer, row, 'trip_id') }),
        note: dateTime(numbersOf(layer, 'start_utc')(row)),
        value: duration(durationAt(row)),
        valueNote: nameAt(layer, row, 'vehicle_id'),
        rows: [row],
      })}
    />
  );
}

export function Deviations(props: RankingOfProps): React.ReactElement {
  const { t, length, number } = useText();
  const { explorer, layer } = props;
  const at = (field: string, row: number): number => numbersOf(layer, field)(row);
  const rows = [...explorer.rowsOf('deviations')].sort((a, b) => at('trips', b) - at('trips', a));
  return (
    <Ranking
      {...props}
      heading={t('deviationsHeading')}
      description={t('deviationsSummary', { count: rows.length })}
      icon="route-from"
      theme="deviations"
      items={rows}
      describe={(row) => ({
        name: lineAt(props, row) || t('tripNamed', { id: nameAt(layer, row, 'example_trip_id') }),
        note: t(at('line_outdated', row) === 1 ? 'classOutdated' : 'classDetour'),
        value: t('countOf', { count: number(at('trips', row)), total: number(at('passing_trips', row)) }),
        valueNote: length(at('length_m', row)),
        rows: [row],
      })}
    />
  );
}
