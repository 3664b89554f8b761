import proj4 from 'proj4';
import { SEMI_MAJOR_M } from '../../engine/geodesy/ellipsoid';
import { msg, type Message } from '../../engine/message';
import { definitionOfCode } from './codes';
import { byDistrict, SHIFT_DOUBTFUL, SHIFT_UNKNOWN, type Transforms } from './datum-shift';
import { datumNamed, datumOfCode, type Datum } from './datums';
import { axisTurn, parseDefinition, type Parsed } from './definition';
import type { Crs, Projection, Transform } from './types';

const NEGLIGIBLE_SHIFT_M = 3;

type Refuse = (reason: Message, cause?: unknown) => Error;

interface Described {
  definition: string;
  /** Absent for a datum that is close to WGS 84 or unknown, and where the definition has a shift of its own. */
  datum?: Datum;
  isFromTable?: boolean;
}

async function describeCode(code: number): Promise<Described | undefined> {
  const definition = await definitionOfCode(code);
  return definition === undefined ? undefined : { definition, datum: datumOfCode(code), isFromTable: true };
}

async function describe(crs: Crs): Promise<Described | undefined> {
  if (typeof crs === 'number') return describeCode(crs);
  if (/towgs84|BOUNDCRS/i.test(crs)) return { definition: crs };
  // WKT that ends with its own code is looked up by it, since proj4 knows the table's words better than WKT's.
  const ownCode = /(?:AUTHORITY|ID)\["(?:EPSG|ESRI)",\s*"?(\d+)"?\]\s*\]$/.exec(crs)?.[1];
  const byCode = ownCode && (await describeCode(Number(ownCode)));
  // A parameter of our own, which a GeoTIFF's keys need: they can give the datum by a code and the rest by values.
  const datumCode = /\+datum_of=EPSG:(\d+)/.exec(crs)?.[1];
  const name = /\bDATUM\s*\[\s*"([^"]*)"|"datum":\s*\{[^{}]*"name":\s*"([^"]*)"|\+datum=(\S+)/
    .exec(crs)
    ?.slice(1)
    .join('');
  return byCode || { definition: crs, datum: datumCode ? datumOfCode(Number(datumCode)) : datumNamed(name ?? '') };
}

function neverThrowing(convert: (point: number[]) => number[]): Transform {
  return (x, y) => {
    try {
      const [first, second] = convert([x, y]);
      return Number.isFinite(first) && Number.isFinite(second) ? [first, second] : [NaN, NaN];
    } catch {
      return [NaN, NaN];
    }
  };
}

function transformsOf(definition: string, shift?: number[]): Transforms {
  const parsed = parseDefinition(definition, shift);
  const converter = proj4(parsed as unknown as InstanceType<typeof proj4.Proj>, proj4.WGS84);
  const turned = axisTurn(parsed, definition);
  return {
    toWgs84: neverThrowing((point) => converter.forward(turned(point))),
    fromWgs84: neverThrowing((point) => turned(converter.inverse(point))),
  };
}

/** For a datum that is not in our table. */
function doubtAbout({ a, datum: { datum_params: shift } }: Parsed, described: Described): Message | undefined {
  // The tables of codes give one shift for a datum that may have dozens, each for its own district.
  if (shift)
    return described.isFromTable && Math.hypot(...shift.slice(0, 3)) > NEGLIGIBLE_SHIFT_M ? SHIFT_DOUBTFUL : undefined;
  // Datums on WGS 84's own ellipsoid, or on GRS 80, are Earth-centred and within 2 m of it.
  return Math.abs(a - SEMI_MAJOR_M) < 0.5 || described.definition.includes('@null') ? undefined : SHIFT_UNKNOWN;
}

/** `warn` may be called later, when a place turns out to lie where the datum's shift is in doubt. */
export async function proj4Projection(crs: Crs, refuse: Refuse, warn: (doubt: Message) => void): Promise<Projection> {
  const described = await describe(crs);
  if (!described) throw refuse(msg`is not known`);
  const { definition, datum } = described;
  let parsed: Parsed;
  try {
    parsed = parseDefinition(definition);
  } catch (cause) {
    const isProjection = /projection name/.test(String(cause));
    throw refuse(isProjection ? msg`uses a projection that is not supported` : msg`cannot be understood`, cause);
  }
  if (['identity', 'geocent'].includes(parsed.projName ?? '')) throw refuse(msg`is not a map of the Earth’s surface`);
  const geographic = ['longlat', 'latlong', 'lonlat', 'latlon'].includes(parsed.projName ?? '');
  if (geographic && /\+pm=paris|UNIT\["grad/i.test(definition))
    throw refuse(msg`counts in grads, which is not supported`);

  const doubt = datum ? undefined : doubtAbout(parsed, described);
  if (doubt) warn(doubt);
  const transforms = datum
    ? byDistrict(datum, (shift) => transformsOf(definition, shift), warn)
    : transformsOf(definition);
  return { geographic, unitM: geographic ? NaN : (parsed.to_meter ?? 1), ...transforms };
}
