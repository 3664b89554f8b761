import { utcText } from '../../engine/geodesy/time';
import { IMPOSSIBLE_DRIVING } from '../../engine/notices';
import { SOURCES } from '../../engine/positions';
import { BASIS_TEXTS, SIMULATED_LABEL } from '../../reports/evaluation/comparison-text';
import type { Score } from '../../reports/evaluation/statistics';
import { formatNumber, formatShare, textTable } from '../../reports/evaluation/text-table';
import { counted } from '../../engine/counted';
import type { JobOutcome } from '../../pipeline/job';
import type { RunSummary, TripSummary } from '../../reports/run-summary';
import { serviceFigures } from './service-text';

const LISTED_TRIPS = 40;

export function clockText(timeMs?: number): string {
  return timeMs === undefined ? '-' : utcText(timeMs);
}

function scoreText({ all, best95 }: Score): string {
  const [mean, deviation, min, max, mean95] = [all.meanM, all.deviationM, all.minM, all.maxM, best95.meanM].map(
    (valueM) => formatNumber(valueM),
  );
  return `mean ${mean} m, sd ${deviation}, ${min} to ${max}; best 95%: mean ${mean95} m (${counted(all.count, 'point')})`;
}

function figureLines({ overall, trips, scoredAgainst }: RunSummary, service: JobOutcome['service']): string[] {
  const { rows, sources, reasons, medianSigmaM, score, rawScore } = overall;
  const used = SOURCES.filter((source) => sources[source] > 0).sort((a, b) => sources[b] - sources[a]);
  const only = trips.length === 1 ? trips[0] : undefined;
  const offsetS = only?.odometerClockOffsetS ?? 0;
  const clock =
    Math.abs(offsetS) < 0.05
      ? ''
      : `; its clock is ${formatNumber(Math.abs(offsetS))} s ${offsetS < 0 ? 'behind' : 'ahead of'} GPS`;
  const figures: [string, string | false | undefined][] = [
    ['Time (UTC)', only?.startMs !== undefined && `${clockText(only.startMs)} to ${clockText(only.endMs)}`],
    ...serviceFigures(service),
    ['Route', only?.routeName],
    ['Sources', used.map((source) => `${source} ${formatShare(sources[source], rows)}`).join(', ')],
    [
      'GPS not used',
      Object.entries(reasons)
        .sort(([, a], [, b]) => b - a)
        .map((entry) => entry.join(' '))
        .join(', '),
    ],
    ['Uncertainty', medianSigmaM !== undefined && `median sigma ${formatNumber(medianSigmaM)} m`],
    ['Odometer', only?.odometerFactor !== undefined && `factor ${formatNumber(only.odometerFactor, 4)}${clock}`],
    [`Error ${BASIS_TEXTS[scoredAgainst ?? 'beacons']}`, score && scoreText(score)],
    ['The same for GPS alone', rawScore && scoreText(rawScore)],
  ];
  const shown = figures.flatMap(([label, text]) => (text ? [[`  ${label}:`, text]] : []));
  return shown.length > 0 ? [textTable(shown, 2)] : [];
}

function tripLines(trips: TripSummary[]): string[] {
  const columns: [string, (trip: TripSummary) => string][] = [
    ['trip', (trip) => trip.tripId],
    ['route', (trip) => (trip.error ? 'NOT MATCHED' : (trip.routeName ?? '-'))],
    ['start (UTC)', (trip) => clockText(trip.startMs)],
    ['rows', (trip) => String(trip.rows)],
    ['km', (trip) => formatNumber(trip.distanceM / 1000, 2)],
    ['placed', (trip) => formatShare(trip.rows - trip.sources.none, trip.rows)],
    ['off road', (trip) => formatShare(trip.sources.off_road, trip.rows)],
    ['factor', (trip) => formatNumber(trip.odometerFactor, 4)],
    ['mean error', (trip) => formatNumber(trip.score?.all.meanM)],
  ];
  const listed = trips.slice(0, LISTED_TRIPS);
  const filled = columns.filter(([, cell], index) => index < 2 || listed.some((trip) => cell(trip) !== '-'));
  const table = textTable(
    [filled.map(([head]) => head), ...listed.map((trip) => filled.map(([, cell]) => cell(trip)))],
    2,
  );
  const rest = trips.length - listed.length;
  return ['', table, ...(rest > 0 ? [`...and ${counted(rest, 'more trip')}. --trips-out lists them all.`] : []), ''];
}

export function summaryText({ summary, service, failures, notices, settings, simulated }: JobOutcome): string {
  const { overall, trips } = summary;
  const matched = trips.filter((trip) => !trip.error).length;
  const share =
    failures.length > 0 ? `${matched} of ${counted(matched + failures.length, 'trip')}` : counted(matched, 'trip');
  const impossible = notices.find(({ code }) => code === IMPOSSIBLE_DRIVING);
  return [
    ...(impossible ? [`WARNING: no vehicle could have driven this. ${impossible.message}`] : []),
    ...(simulated ? [SIMULATED_LABEL] : []),
    `Matched ${share} with ${settings.method}: ${counted(overall.rows, 'row')}, ${formatNumber(overall.distanceM / 1000, 2)} km.`,
    ...figureLines(summary, service),
    ...(trips.length > 1 ? tripLines(trips) : []),
  ].join('\n');
}
