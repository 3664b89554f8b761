// The reports on real data. Usage: npx tsx test/bench/reports.ts [cases] [washington] [helsinki] [syracuse] [--faults]
import { parseArgs } from 'node:util';
import { quantile } from '../../src/engine/quantile';
import { scoreHelsinki } from '../scoring/helsinki';
import { scoreStopCase, stopCaseNames } from '../scoring/stop-cases';
import { scoreSyracuse } from '../scoring/syracuse';
import { scoreWashington } from '../scoring/washington';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { faults: { type: 'boolean' } } });
const share = (part: number, whole: number) => `${part} of ${whole} (${((100 * part) / whole).toFixed(2)}%)`;
const spread = (errorsS: number[]) =>
  [0.5, 0.9].map((at) => quantile(errorsS.map(Math.abs), at).toFixed(1)).join(' / ');

const PARTS = {
  async cases() {
    for (const name of stopCaseNames()) {
      const { faults, worstS, worstM } = await scoreStopCase(name);
      const worst = `${worstS.toFixed(1)} s, ${worstM.toFixed(0)} m`;
      console.log(`${faults.length === 0 ? 'right' : 'WRONG'} ${name.padEnd(26)} ${worst}  ${faults.join('; ')}`);
    }
  },

  async washington() {
    for (const [form, withShapes, everyS] of [
      ['named', true, 0],
      ['bare', true, 0],
      ['named', false, 0],
      ['bare', false, 0],
      ['named', true, 90],
      ['bare', true, 90],
    ] as const) {
      const score = await scoreWashington(form, { withShapes, everyS });
      console.log(
        `${form}${withShapes ? '' : ', no shapes'}${everyS ? `, every ${everyS} s` : ''}: stops passed ${share(score.passedWithRow, score.passed)},`,
        `within the agency's reports ${share(score.bracketed, score.passedWithRow)},`,
        `last stops ${share(score.lastWithRow, score.finishing)}, foreign or repeated ${share(score.foreign, score.calls)},`,
        `whole trips with their own id ${share(score.ownId, score.whole)}, with another ${score.otherId}`,
      );
      if (values.faults) console.log(score.faults.join('\n'));
    }
  },

  async helsinki() {
    const phases = (everyS: number) => Array.from({ length: Math.ceil(everyS / 5) }, (_, i) => 5 * i);
    for (const [everyS, phasesS, ownRows] of [
      [1, [0], false],
      [30, phases(30), false],
      [60, phases(60), false],
      [60, [0], true],
    ] as const) {
      for (const withOdometer of [true, false]) {
        const runs = [];
        for (const phaseS of phasesS) runs.push(await scoreHelsinki(everyS, { phaseS, withOdometer, ownRows }));
        const [arrivals, departures, first] = ['arrivals', 'departures', 'firstDepartures'].map((name) =>
          runs.flatMap((run) => run[name]),
        );
        console.log(
          `every ${everyS} s${ownRows ? ', from folded rows' : ''}${withOdometer ? '' : ', no odometer'}: arrivals ${spread(arrivals)} s, departures ${spread(departures)} s,`,
          `first departures over 30 s out ${first.filter((errorS) => Math.abs(errorS) > 30).length} of ${first.length}`,
          `(worst ${Math.max(...first.map(Math.abs)).toFixed(0)} s), calls missing ${runs.map((run) => run.missing).join(' ')}`,
        );
        if (values.faults) console.log(first.map(Math.round).join(' '));
      }
    }
  },

  async syracuse() {
    const { streets, driven, doubtful, tripsM, odometersM } = await scoreSyracuse();
    const [tripsKm, odometersKm] = [tripsM, odometersM].map((metres) => Math.round(metres / 1000));
    console.log(
      `${driven} of ${streets} streets driven, ${doubtful} more in doubt; trips ${share(tripsKm, odometersKm)} of the odometers' km`,
    );
  },
};

async function main() {
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[name]();
}

void main();
