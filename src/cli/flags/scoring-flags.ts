import { Option, type Command } from 'commander';
import { DEFAULT_HIDING } from '../../reports/evaluation/hide-fixes';
import type { ScoringOptions } from '../../pipeline/evaluate/test-bed';
import { parseNumber } from './numbers';

export function addScoringFlags(command: Command): void {
  const { hideS, everyS } = DEFAULT_HIDING;
  const basis = new Option('--score-against <name>', 'Default: the first of these that the inputs allow.');
  command
    .addOption(basis.choices(['beacons', 'reference', 'hidden-fixes']))
    .option('--hide <seconds>', `How long GPS is hidden when scoring by hidden fixes. Default: ${hideS}.`, parseNumber)
    .option('--hide-every <seconds>', `How often. Default: ${everyS}, or twice --hide if that is more.`, parseNumber);
}

export function scoringFromFlags(command: Command): ScoringOptions {
  const { scoreAgainst, hide, hideEvery } = command.opts();
  return { basis: scoreAgainst, hideS: hide, everyS: hideEvery };
}
