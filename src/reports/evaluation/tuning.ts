import { PAPER_SETTINGS } from '../../engine/settings/paper';
import type { Basis, MethodScore } from './comparison';
import { BASIS_TEXTS, SIMULATED_LABEL } from './comparison-text';
import { SWEPT_NAMES, type SweptSettings } from './sweep';
import { formatNumber, textTable } from './text-table';

export interface TuningSet {
  tripIds: string[];
  before: MethodScore;
  after: MethodScore;
}

/** What a sweep found, and what that is worth on trips that it never saw. */
export interface Tuning {
  simulated: boolean;
  basis: Basis;
  start: SweptSettings;
  best: SweptSettings;
  /** Combinations of settings. */
  tried: number;
  training: TuningSet;
  heldOut: TuningSet;
}

const NAMED_TRIPS = 6;

function listTrips({ tripIds }: TuningSet): string {
  const more = tripIds.length > NAMED_TRIPS ? ` and ${tripIds.length - NAMED_TRIPS} more` : '';
  return tripIds.slice(0, NAMED_TRIPS).join(', ') + more;
}

function scoreRows(name: string, set: TuningSet): string[][] {
  return (['before', 'after'] as const).map((when) => {
    const { score, checks } = set[when];
    const figuresM = [score?.all.meanM, score?.all.maxM, score?.best95.meanM];
    return [name, when, `${score?.all.count ?? 0}/${checks}`, ...figuresM.map((valueM) => formatNumber(valueM))];
  });
}

function verdict({ start, best, heldOut: { before, after } }: Tuning): string {
  if (SWEPT_NAMES.every((name) => start[name] === best[name])) return 'No setting did clearly better than those given.';
  const gained = (after.score?.all.meanM ?? Infinity) < (before.score?.all.meanM ?? Infinity);
  return gained
    ? 'Judge the settings by the held-out trips: the others were used to choose them.'
    : 'The tuned settings do no better on the held-out trips. Keep the earlier ones, or tune on more trips.';
}

export function tuningText(tuning: Tuning): string {
  const { simulated, basis, start, best, tried, training, heldOut } = tuning;
  const settings = SWEPT_NAMES.map((name) => [
    `--${PAPER_SETTINGS[name].flag}`,
    String(start[name]),
    String(best[name]),
  ]);
  const scores = [...scoreRows('tuned on', training), ...scoreRows('held out', heldOut)];
  const parts = [
    simulated && SIMULATED_LABEL,
    `Tuned on: ${listTrips(training)}\nHeld out: ${listTrips(heldOut)}`,
    `The best of ${tried} combinations\n${textTable([['setting', 'before', 'after'], ...settings])}`,
    `Error of ${training.before.method} ${BASIS_TEXTS[basis]}, in metres\n${textTable([['trips', 'settings', 'scored', 'mean', 'max', 'mean of 95%'], ...scores], 2)}`,
    verdict(tuning),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
