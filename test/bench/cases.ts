// The small matching cases. Usage: npx tsx test/bench/cases.ts [part of a name] [--dump] [--method live]
import { parseArgs } from 'node:util';
import { caseNames, scoreCase } from '../scoring/cases';
import { describePosition, passes } from './print';

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { dump: { type: 'boolean' }, method: { type: 'string' } },
  });
  const names = caseNames().filter((name) => passes(name, positionals));
  let right = 0;
  for (const name of names) {
    try {
      const { faults, worstM, errorsM, result } = await scoreCase(name, values.method);
      if (values.dump) errorsM.forEach((errorM, row) => console.log(describePosition(result.positions, row, errorM)));
      if (faults.length === 0) right++;
      const verdict = faults.length === 0 ? 'right' : 'WRONG';
      console.log(`${verdict} ${name.padEnd(18)} worst ${worstM.toFixed(1).padStart(7)} m  ${faults.join('; ')}`);
    } catch (error) {
      console.log(`THREW ${name}`, error);
    }
  }
  console.log(`${right} of ${names.length} right`);
}

void main();
