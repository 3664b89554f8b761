// TriMet's buses with most fixes hidden.
// Usage: npx tsx test/bench/hidden-fixes.ts [part of a trip's number] [--phase 140] [--worst] [--dump] [--method live]
import { parseArgs } from 'node:util';
import { PHASES_S, scoreHidden, sumUp, trimetDays } from '../scoring/hidden-fixes';
import { cpuS, describePosition, passes, percent } from './print';

type Run = ReturnType<typeof scoreHidden>;

/** Runs of scored rows that are missed by over 50 m. */
function missedStretches({ name, phaseS, rows, positions }: Run) {
  const stretches: number[][] = [];
  rows.forEach(({ scored, missM }, row) => {
    if (!scored || !(missM > 50)) return;
    if (row - stretches.at(-1)?.at(-1) <= 3) stretches.at(-1).push(row);
    else stretches.push([row]);
  });
  return stretches.map((stretch) => {
    const worst = stretch.reduce((a, b) => (rows[b].missM > rows[a].missM ? b : a));
    const blunders = stretch.filter((row) => rows[row].blunder).length;
    const text =
      `${name} phase ${phaseS}, ${rows[stretch[0]].atS}-${rows[stretch.at(-1)].atS} s: ` +
      `${blunders} blunders in ${stretch.length} rows, worst ${rows[worst].missM.toFixed(0)} m ` +
      `at sigma ${positions.sigmaM[worst].toFixed(1)}, confidence ${positions.confidence[worst].toFixed(2)}` +
      (rows[worst].nearDetour ? ', beside a hidden detour' : '');
    return { text, blunders, sumM: stretch.reduce((sum, row) => sum + rows[row].missM, 0) };
  });
}

function printWorst(runs: Run[]) {
  const stretches = runs.flatMap(missedStretches).sort((a, b) => b.blunders - a.blunders || b.sumM - a.sumM);
  for (const { text } of stretches.slice(0, 25)) console.log(text);
  for (const { name, phaseS, rows } of runs) {
    const leaps = rows.filter((row) => row.leaps).map(({ atS, stepM }) => `${stepM.toFixed(0)} m at ${atS} s`);
    if (leaps.length > 0) console.log(`${name} phase ${phaseS} leaps ${leaps.join(', ')}`);
  }
}

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      phase: { type: 'string' },
      method: { type: 'string', default: 'smooth' },
      worst: { type: 'boolean' },
      dump: { type: 'boolean' },
    },
  });
  const { guide, trips } = await trimetDays((name) => passes(name, positionals));
  const phasesS = values.phase ? [+values.phase] : PHASES_S;
  const startS = cpuS();
  const runs = trips.flatMap((trip) =>
    phasesS.map((phaseS) => scoreHidden(trip, guide, phaseS, { method: values.method })),
  );
  const spentS = cpuS() - startS;
  for (const { name, phaseS, routeName, rows, positions } of values.dump ? runs : []) {
    console.log(`${name} phase ${phaseS} on ${routeName}`);
    rows.forEach(({ missM, blunder, leaps }, row) =>
      console.log(describePosition(positions, row, missM), blunder ? 'BLUNDER' : '', leaps ? 'LEAP' : ''),
    );
  }
  if (values.worst) printWorst(runs);
  console.log(`${trips.length} trips, ${spentS.toFixed(1)} CPU s: ${sumUp(runs).leaps} steps over the odometer`);
  for (const withDetours of [true, false]) {
    const { scored, unplaced, blunderShare, meanMissM } = sumUp(runs, withDetours);
    console.log(
      `${scored} hidden fixes on their line${withDetours ? '' : ', in outages without a detour'}: ` +
        `${percent(blunderShare, 2)} blunders, mean miss ${meanMissM.toFixed(2)} m, ${unplaced} without a position`,
    );
  }
}

void main();
