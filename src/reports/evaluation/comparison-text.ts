import { REASONS, SOURCES } from '../../engine/positions';
import type { Basis, Comparison, MethodScore, ScoreCard } from './comparison';
import type { ErrorStatistics } from './statistics';
import type { Tally } from './tally';
import { formatNumber, formatShare, textTable } from './text-table';

export const SIMULATED_LABEL = 'SIMULATED DATA: these figures do not come from a real drive.';

export const BASIS_TEXTS: Record<Basis, string> = {
  beacons: 'at the beacons',
  reference: 'against the reference track',
  'hidden-fixes': 'at hidden fixes',
};

type NamedCard = [name: string, card: ScoreCard];

function statisticsCells(statistics: ErrorStatistics | undefined): string[] {
  const { meanM, deviationM, rangeM, minM, maxM } = statistics ?? {};
  return [meanM, deviationM, rangeM, minM, maxM].map((valueM) => formatNumber(valueM));
}

function fixTable(cards: NamedCard[]): string | undefined {
  const rows = cards.flatMap(([name, { fixes }]) =>
    fixes
      ? [[name, ...[fixes.epochs, fixes.withoutAiding, fixes.withAiding].map((count) => formatNumber(count, 0))]]
      : [],
  );
  if (rows.length === 0) return undefined;
  return `GPS fixes (the paper’s Table 1)\n${textTable([['trip', 'epochs', 'no height aiding', 'height aiding'], ...rows])}`;
}

function errorTable(cards: NamedCard[], basis: Basis): string {
  const columns = ['mean', 'sd', 'range', 'min', 'max'];
  const row = (name: string, label: string, { score, checks }: MethodScore): string[] => [
    name,
    label,
    `${score?.all.count ?? 0}/${checks}`,
    '|',
    ...statisticsCells(score?.all),
    '|',
    ...statisticsCells(score?.best95),
  ];
  const rows = cards.flatMap(([name, { unaided, methods }]) => [
    ...(unaided ? [row(name, 'raw, no aiding', unaided)] : []),
    ...methods.map((method) => row(name, method.method, method)),
  ]);
  const heads = [
    ['', '', '', '|', '100%', '', '', '', '', '|', '95%', '', '', '', ''],
    ['trip', 'method', 'scored', '|', ...columns, '|', ...columns],
  ];
  const note = basis === 'hidden-fixes' ? ['A hidden fix has an error of its own, which these figures include.'] : [];
  return [
    `Error ${BASIS_TEXTS[basis]}, in metres (the paper’s Tables 2 and 3)`,
    textTable([...heads, ...rows], 2),
    ...note,
  ].join('\n');
}

function ratioText({ sources: { gps, odometer } }: Tally): string {
  const percent = (100 * gps) / (gps + odometer);
  if (Number.isNaN(percent)) return '-';
  const decimals = percent < 1 || percent > 99 ? 1 : 0;
  const shown = Number(percent.toFixed(decimals));
  return `${shown}:${(100 - shown).toFixed(decimals)}`;
}

function sourceTable(cards: NamedCard[]): string {
  const overall = cards[cards.length - 1][1].methods;
  const sources = [...SOURCES.slice(1), SOURCES[0]].filter((source) =>
    overall.some(({ tally }) => tally.sources[source] > 0),
  );
  const rows = cards.flatMap(([name, { methods }]) =>
    methods.map(({ method, tally }) => {
      const ratio = method === 'ommgps' ? ratioText(tally) : '';
      return [
        name,
        method,
        String(tally.rows),
        ...sources.map((source) => formatShare(tally.sources[source], tally.rows)),
        ratio,
      ];
    }),
  );
  const hasRatio = overall.some(({ method }) => method === 'ommgps');
  return `Positions by source\n${textTable([['trip', 'method', 'rows', ...sources, ...(hasRatio ? ['GPS:odometer'] : [])], ...rows.map((row) => (hasRatio ? row : row.slice(0, -1)))], 2)}`;
}

function rejectionTable({ methods }: ScoreCard): string | undefined {
  const rows = REASONS.filter((reason) => methods.some(({ tally }) => tally.reasons[reason])).map((reason) => [
    reason,
    ...methods.map(({ tally }) => String(tally.reasons[reason] ?? 0)),
  ]);
  if (rows.length === 0) return undefined;
  return `Why GPS was not used, over all trips\n${textTable([['reason', ...methods.map(({ method }) => method)], ...rows])}`;
}

export function comparisonText({ simulated, basis, trips, overall }: Comparison): string {
  const cards = trips.map((trip): NamedCard => [trip.tripId, trip]);
  if (trips.length > 1) cards.push(['overall', overall]);
  const parts = [
    simulated && SIMULATED_LABEL,
    fixTable(cards),
    errorTable(cards, basis),
    sourceTable(cards),
    rejectionTable(overall),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
