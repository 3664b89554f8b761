import type { Cell } from '../../engine/features';
import { REASONS, SOURCES } from '../../engine/positions';
import type { Comparison, MethodScore, ScoreCard } from '../../reports/evaluation/comparison';
import { comparisonText } from '../../reports/evaluation/comparison-text';
import type { ErrorStatistics } from '../../reports/evaluation/statistics';
import { csvCell } from './csv-cells';

export type ComparisonFormat = 'text' | 'csv' | 'json';

const FORMAT_VERSION = 1;
const STATISTICS = { mean: 'meanM', sd: 'deviationM', range: 'rangeM', min: 'minM', max: 'maxM' } as const;

function toCentimetre(valueM: number): number {
  return Math.round(valueM * 100) / 100;
}

function statisticsCells(suffix: string, statistics?: ErrorStatistics): [string, Cell][] {
  return Object.entries(STATISTICS).map(([name, key]) => [
    `${name}${suffix}_m`,
    statistics ? toCentimetre(statistics[key]) : null,
  ]);
}

/** One row for each trip and method, then the overall rows, which have no trip id. */
function comparisonCsv({ simulated, basis, trips, overall }: Comparison): string {
  const row = (
    tripId: string | null,
    card: ScoreCard,
    method: string,
    { checks, score, tally, error }: MethodScore,
  ): [string, Cell][] => [
    ['trip_id', tripId],
    ['method', method],
    ['data', simulated ? 'simulated' : 'recorded'],
    ['basis', basis],
    ['checks', checks],
    ['scored', score?.all.count ?? 0],
    ...statisticsCells('', score?.all),
    ...statisticsCells('_95', score?.best95),
    ['fixes_unaided', card.fixes?.withoutAiding ?? null],
    ['fixes_aided', card.fixes?.withAiding ?? null],
    ['rows', tally.rows],
    ...SOURCES.map((source): [string, Cell] => [`source_${source}`, tally.sources[source]]),
    ...REASONS.slice(1).map((reason): [string, Cell] => [`reason_${reason}`, tally.reasons[reason] ?? 0]),
    ['error', error?.problem ?? null],
  ];
  const rows = [...trips, { tripId: null, ...overall }].flatMap((card) => [
    ...(card.unaided ? [row(card.tripId, card, 'raw_unaided', card.unaided)] : []),
    ...card.methods.map((score) => row(card.tripId, card, score.method, score)),
  ]);
  const lines = [rows[0].map(([name]) => name), ...rows.map((cells) => cells.map(([, value]) => csvCell(value)))];
  return lines.map((cells) => `${cells.join(',')}\n`).join('');
}

export function formatComparison(comparison: Comparison, format: ComparisonFormat): string {
  if (format === 'text') return comparisonText(comparison);
  if (format === 'csv') return comparisonCsv(comparison);
  const rounded = (key: string, value: unknown): unknown =>
    Object.values<string>(STATISTICS).includes(key) && typeof value === 'number' ? toCentimetre(value) : value;
  return `${JSON.stringify({ format: 'ommgps-comparison', version: FORMAT_VERSION, ...comparison }, rounded, 2)}\n`;
}
