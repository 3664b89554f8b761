import * as v from 'valibot';
import sample from '../../assets/sample-scenario.json';
import { OmmgpsError } from '../engine/errors';
import { msg } from '../engine/message';

const VERSION = 1;

function number(min: number, max: number): v.GenericSchema<number> {
  const requirement = `a number from ${min} to ${max}`;
  return v.pipe(v.number(requirement), v.minValue(min, requirement), v.maxValue(max, requirement));
}

function count(max: number): v.GenericSchema<number> {
  const requirement = `a whole number from 0 to ${max}`;
  return v.pipe(
    v.number(requirement),
    v.integer(requirement),
    v.minValue(0, requirement),
    v.maxValue(max, requirement),
  );
}

const SWITCH = v.boolean('true or false');
const TIME_FORM = 'a time with its zone, from 1981 to 2099, such as 2024-05-14T07:00:00Z';

function isUsableTime(text: string): boolean {
  const year = new Date(text).getUTCFullYear();
  return /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/.test(text) && year > 1980 && year < 2100;
}

/** docs/simulator.md says what each field means. */
const SCENARIO = v.strictObject({
  version: v.literal(VERSION),
  route: v.optional(v.string('the name of a file or service that holds the route')),
  laneOffsetM: number(-10, 10),
  startTime: v.pipe(v.string(TIME_FORM), v.check(isUsableTime, TIME_FORM)),
  startSpreadS: number(0, 86400),
  town: v.strictObject({
    seed: count(2 ** 32 - 1),
    lonDeg: number(-179, 179),
    latDeg: number(-80, 80),
    routeLengthM: number(500, 200_000),
    buildingHeightM: number(0, 200),
    streetWidthM: number(10, 100),
    underpasses: count(20),
    threeSatelliteStretches: count(20),
    beacons: count(1000),
    stopSpacingM: number(100, 1e6),
    reliefM: number(0, 50),
    terrainErrorM: number(0, 50),
  }),
  bus: v.strictObject({ topSpeedMps: number(3, 35), cornerCutM: number(1, 20), detour: SWITCH }),
  receiver: v.strictObject({
    intervalS: number(0.1, 300),
    reportsStrength: SWITCH,
    strengthOffsetDb: number(-15, 15),
    reportsDoppler: SWITCH,
  }),
  odometer: v.strictObject({
    intervalS: number(0.1, 300),
    tickM: number(0.001, 100),
    scaleError: number(0, 0.3),
    scaleDrift: number(0, 0.1),
    clockOffsetS: number(-86400, 86400),
  }),
  gyro: v.strictObject({
    fitted: SWITCH,
    biasRadps: number(0, 1),
    noiseRadps: number(0, 1),
    scaleError: number(0, 0.3),
  }),
});

export type Scenario = v.InferOutput<typeof SCENARIO>;

/** The paper's experiment: an hour's bus trip through central London, on invented streets. */
export const DEFAULT_SCENARIO: Scenario = v.parse(SCENARIO, sample);

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function withDefaults(given: Record<string, unknown>, defaults: Record<string, unknown>): Record<string, unknown> {
  const filled = Object.entries(given).map(([name, value]) => {
    const group = defaults[name];
    return [name, isObject(value) && isObject(group) ? withDefaults(value, group) : value];
  });
  return { ...defaults, ...Object.fromEntries(filled) };
}

function toError(issue: v.BaseIssue<unknown>): OmmgpsError {
  const path = issue.path?.map(({ key }) => String(key)) ?? [];
  const field = path.join('.');
  if (issue.expected === 'never') {
    const group = path.length > 1 ? DEFAULT_SCENARIO[path[0] as keyof Scenario] : SCENARIO.entries;
    const remedy = msg`The fields there are ${Object.keys(group ?? {}).join(', ')}.`;
    return new OmmgpsError('bad-setting', msg`A scenario has no field "${field}".`, remedy);
  }
  const requirement = issue.type === 'strict_object' ? 'an object in braces' : issue.message;
  return new OmmgpsError(
    'bad-setting',
    msg`The scenario’s "${field}" cannot be ${JSON.stringify(issue.input)}.`,
    msg`Give ${requirement}.`,
  );
}

/** Checks a scenario. Every field but `version` may be left out, and then has the default scenario's value. */
export function parseScenario(json: unknown): Scenario {
  if (!isObject(json) || json.version === undefined) {
    const remedy = msg`Give a JSON object that starts {"version": ${VERSION}, …}.`;
    throw new OmmgpsError('bad-setting', msg`This is not a scenario: it has no "version".`, remedy);
  }
  if (json.version !== VERSION) {
    const problem = msg`The scenario has version ${JSON.stringify(json.version)}, and this OMMGPS reads version ${VERSION}.`;
    throw new OmmgpsError('unsupported', problem, msg`Update OMMGPS, or write "version": ${VERSION}.`);
  }
  const result = v.safeParse(SCENARIO, withDefaults(json, DEFAULT_SCENARIO), { abortEarly: true });
  if (!result.success) throw toError(result.issues[0]);
  return result.output;
}
