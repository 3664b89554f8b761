import { dirname, isAbsolute, join } from 'node:path';
import type { Command } from 'commander';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { LonLatDeg } from '../../engine/features';
import { chainInOrder } from '../../engine/roads/network/chain';
import type { InputFile } from '../../formats/input-file';
import { decodeText } from '../../formats/text/decode';
import { parseJson } from '../../formats/text/json';
import { counted } from '../../engine/counted';
import { loadLines } from '../../pipeline/load/sources';
import { isServiceUrl } from '../../services/address';
import { simulateFleet } from '../../simulator/fleet/simulate-fleet';
import { DEFAULT_SCENARIO, parseScenario, type Scenario } from '../../simulator/scenario';
import { simulate as simulateTrip } from '../../simulator/simulate';
import { hostFor } from '../host';
import { sourceOf } from '../job-from-flags';
import { checkWritable, writeFiles } from '../output/staged-files';
import { InputReader } from '../read-files';
import { print, reportNotice } from '../terminal';

/** Parts of a route that end this near the next one's start are one line. */
const JOIN_TOLERANCE_M = 25;

function readScenario(path: string, reader: InputReader): Scenario {
  const json = parseJson(decodeText(reader.readFile(path)), path);
  try {
    const { route, ...scenario } = parseScenario(json);
    const isRelative = route !== undefined && !isServiceUrl(route) && !isAbsolute(route);
    return { ...scenario, route: isRelative ? join(dirname(path), route) : route };
  } catch (error) {
    throw error instanceof OmmgpsError
      ? new OmmgpsError(error.code, error.text.problem, error.text.remedy, { file: path })
      : error;
  }
}

async function readRoute(command: Command, values: string[], reader: InputReader): Promise<LonLatDeg> {
  const route = sourceOf('route', values, reader);
  const reading = {
    host: await hostFor(command, [{ route }]),
    notify: reportNotice,
    options: { crs: command.opts().crs },
  };
  const { name, features } = await loadLines(route, async () => undefined, reading);
  const line = chainInOrder(
    features,
    features.map(() => ''),
    JOIN_TOLERANCE_M,
  );
  if (line) return line.line.lonLatDeg;
  const remedy = msg`Give one line, or parts that follow one another in driving order.`;
  throw new OmmgpsError(
    'unsupported',
    msg`The route is not one line, so there is no telling how to drive it.`,
    remedy,
    {
      file: name,
    },
  );
}

async function write(simulated: InputFile[], what: string, out: string, reader: InputReader): Promise<void> {
  const files = simulated.map(({ name, bytes }) => ({ path: join(out, name), chunks: [bytes] }));
  checkWritable(
    files.map(({ path }) => path),
    reader,
  );
  await writeFiles(files);
  print(`Wrote a SIMULATED ${what} to ${out}, in ${counted(files.length, 'file')}:`);
  print(`  ${simulated.map(({ name }) => name).join(' ')}`);
}

export async function simulate(command: Command): Promise<void> {
  const { seed, out, route, fleet } = command.opts<{ seed: number; out: string; route?: string[]; fleet?: boolean }>();
  const reader = new InputReader();
  const folder = /^[\w./\\:-]+$/.test(out) ? out : `"${out}"`;
  if (fleet) {
    if (route ?? command.args[0])
      throw new OmmgpsError(
        'bad-setting',
        msg`The fleet has streets and routes of its own.`,
        msg`Leave out the scenario and --route.`,
      );
    await write(simulateFleet(seed).files, `fleet (seed ${seed})`, out, reader);
    return print(`Next: ommgps match ${folder} --out results/`);
  }
  const scenario = command.args.length > 0 ? readScenario(command.args[0], reader) : DEFAULT_SCENARIO;
  const routeValues = route ?? (scenario.route === undefined ? undefined : [scenario.route]);
  const simulated = await simulateTrip(scenario, seed, routeValues && (await readRoute(command, routeValues, reader)));
  await write(simulated, `trip (seed ${seed})`, out, reader);
  print(`Next: ommgps compare ${folder} --lane-offset ${scenario.laneOffsetM}`);
}
