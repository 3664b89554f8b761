// Stop times against what is known of them. Usage: npx tsx test/bench/stops.ts [cases] [washington] [helsinki] [--faults]
import { parseArgs } from 'node:util';
import { quantile } from '../../src/engine/quantile';
import { scoreHelsinki } from '../scoring/helsinki';
import { scoreStopCase, stopCaseNames } from '../scoring/stop-cases';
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
    for (const [form, withShapes] of [
      ['named', true],
      ['bare', true],
      ['named', false],
      ['bare', false],
    ] as const) {
      const score = await scoreWashington(form, { withShapes });
      console.log(
        `${form}${withShapes ? '' : ', no shapes'}: stops passed ${share(score.passedWithRow, score.passed)},`,
        `within the agency's reports ${share(score.bracketed, score.passedWithRow)},`,
        `last stops ${share(score.lastWithRow, score.finishing)}, foreign or repeated ${share(score.foreign, score.calls)},`,
        `whole trips with their own id ${share(score.ownId, score.whole)}, with another ${score.otherId}`,
      );
      if (values.faults) console.log(score.faults.join('\n'));
    }
  },

  async helsinki() {
    for (const [everyS, phasesS] of [
      [1, [0]],
      [30, [0, 10, 20]],
      [60, [0, 10, 20, 30, 40, 50]],
    ] as const) {
      for (const withOdometer of [true, false]) {
        const runs = [];
        for (const phaseS of phasesS) runs.push(await scoreHelsinki(everyS, { phaseS, withOdometer }));
        const [arrivals, departures, first] = ['arrivals', 'departures', 'firstDepartures'].map((name) =>
          runs.flatMap((run) => run[name]),
        );
        console.log(
          `every ${everyS} s${withOdometer ? '' : ', no odometer'}: arrivals ${spread(arrivals)} s, departures ${spread(departures)} s,`,
          `first departures over 30 s out ${first.filter((errorS) => Math.abs(errorS) > 30).length} of ${first.length}`,
          `(worst ${Math.max(...first.map(Math.abs)).toFixed(0)} s), calls missing ${runs.map((run) => run.missing).join(' ')}`,
        );
        if (values.faults) console.log(first.map(Math.round).join(' '));
      }
    }
  },
};

async function main() {
  for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) await PARTS[name]();
}

void main();
