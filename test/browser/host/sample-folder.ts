import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseScenario } from '../../../src/simulator/scenario';
import { simulate } from '../../../src/simulator/simulate';

/** A short simulated trip, in a new folder that the caller removes. */
export async function writeSampleFolder(): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), 'ommgps-sample-'));
  const scenario = parseScenario({ version: 1, town: { routeLengthM: 2000 } });
  for (const { name, bytes } of await simulate(scenario, 1)) writeFileSync(join(folder, name), bytes);
  return folder;
}
