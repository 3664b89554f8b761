import { msg } from '../../engine/message';
import type { Notify } from '../../engine/notices';
import { readControl, type ReadOptions } from '../read-options';
import { hasWord, namedColumns, statedUnit } from '../table/find-column';
import { numberColumn } from '../table/numbers';
import { assumer, type Table } from '../table/table';
import { isSpeedUnit, scale, SI_PER_UNIT, type Unit } from '../table/units';
import { runsBackwards, unwrapCounter, withoutErrorCodes } from './sensor-codes';

export type OdometerKind = NonNullable<ReadOptions['odometerKind']>;

/** An odometer's column in row order: metres, or metres a second. */
export interface OdometerReadings {
  column: number;
  values: Float64Array;
  kind: OdometerKind;
  unit: Unit;
}

const KIND_WORDS = {
  cumulative: msg`a running total`,
  increments: msg`the distance since the row before`,
  speed: msg`speed`,
};

const USUAL_UNITS: [word: RegExp, unit: Unit][] = [
  [/^mile?age$/, 'mi'],
  [/^km|ilomet|^tachostand$/, 'km'],
];

/** A total falls only when it resets or rolls over, and increments fall as often as they rise. */
export function looksCumulative(values: Float64Array, sequences: number[][]): boolean {
  let [rises, falls] = [0, 0];
  for (const rows of sequences) {
    let previous = NaN;
    for (const row of rows) {
      if (values[row] > previous) rises++;
      else if (values[row] < previous) falls++;
      if (!Number.isNaN(values[row])) previous = values[row];
    }
  }
  return falls <= 0.3 * (rises + falls);
}

function kindInName(table: Table, column: number, unit: Unit | undefined): OdometerKind | undefined {
  const namedSpeed =
    hasWord(table, column, /speed|velocity|geschwindigkeit|^(rpm|vss)$/) ||
    namedColumns(table, 'speed').some((each) => each.column === column);
  if ((unit && isSpeedUnit(unit)) || namedSpeed) return 'speed';
  if (hasWord(table, column, /^(delta|d|inc|incr|increments?|incremental|step|diff)$/)) return 'increments';
  return hasWord(table, column, /^(total|cum|cumul|cumulative)$/) ? 'cumulative' : undefined;
}

/** `sequences` lists the rows of each trip in time order. `fittingUnit` finds a unit from the fixes, where there are any. */
export function readOdometerColumn(
  table: Table,
  column: number,
  sequences: number[][],
  options: ReadOptions,
  notify: Notify,
  fittingUnit?: (values: Float64Array, kind: OdometerKind) => Unit | undefined,
): OdometerReadings {
  const assume = assumer(table, notify);
  const name = table.names[column];
  let written = numberColumn(table, column);
  const counted = options.metresPerTick !== undefined || hasWord(table, column, /^(ticks?|pulses?|encoder|counter)$/);
  const stated =
    options.odometerUnit ??
    (options.metresPerTick ? 'ticks' : statedUnit(table, column)) ??
    (counted ? 'ticks' : undefined);

  let kind = options.odometerKind ?? kindInName(table, column, stated);
  // A column that is merely called distance may be the distance still to go.
  const isLoose = namedColumns(table, 'odometer').some((each) => each.column === column && each.fit === 'loose');
  if (!isLoose && runsBackwards(written, kind, sequences)) {
    scale(written, -1);
    assume('odometer-sign', msg`Column ${name} runs backwards, so its sign was changed.`);
  }
  if (kind === 'speed') written = withoutErrorCodes(written);
  else if (kind !== 'increments') written = unwrapCounter(written, sequences);
  if (!kind) {
    kind = looksCumulative(written, sequences) ? 'cumulative' : 'increments';
    if (kind === 'increments' || !table.hasHeader) {
      assume(
        'odometer-kind',
        msg`Column ${name} was read as ${KIND_WORDS[kind]}. If not, set ${readControl('odometerKind')}.`,
      );
    }
  }
  const usual = kind === 'speed' ? 'm/s' : (USUAL_UNITS.find(([word]) => hasWord(table, column, word))?.[1] ?? 'm');
  // "Speed (km)" means kilometres an hour.
  const perHour =
    kind === 'speed' && (stated === 'km' || stated === 'mi') ? ({ km: 'km/h', mi: 'mph' } as const)[stated] : undefined;
  const fitting = stated ? undefined : fittingUnit?.(written, kind);
  const unit = perHour ?? stated ?? fitting ?? usual;
  if (!stated && !fitting && !table.isMetric) {
    assume(
      'odometer-unit',
      msg`Column ${name} states no unit and was read as ${unit}. If not, set ${readControl('odometerUnit')}.`,
    );
  } else if (unit === 'ticks' && !options.metresPerTick) {
    assume(
      'odometer-unit',
      msg`Column ${name} counts ticks, whose length will be found from GPS. To state it, set ${readControl('metresPerTick')}.`,
    );
  }
  const siPerUnit = unit === 'ticks' ? (options.metresPerTick ?? 1) : SI_PER_UNIT[unit];
  return { column, kind, unit, values: scale(written, siPerUnit) };
}
