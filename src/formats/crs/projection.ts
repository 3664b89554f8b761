import proj4 from 'proj4';
import { SEMI_MAJOR_M } from '../../engine/geodesy/ellipsoid';
import { msg, type Message } from '../../engine/message';
import { definitionOfCode } from './codes';
import type { Projection, Transform } from './crs';
import { datumNamed, datumWithShift } from './datums';

/** The members of proj4's parsed definition that its typings leave out. */
interface Parsed {
  projName?: string;
  axis?: string;
  lat1?: number;
  lat_ts?: number;
  init(): void;
  a: number;
  b: number;
  rf?: number;
  to_meter?: number;
  datum: { datum_params?: number[] };
}

/** We ship no grid files, and proj4 fails without one that a definition names. */
const GRID_FILES = /\+nadgrids=(?!@null)\S+/;

const NEGLIGIBLE_SHIFT_M = 3;

type Refuse = (reason: Message, cause?: unknown) => Error;

export async function proj4Projection(
  crs: string | number,
  refuse: Refuse,
): Promise<{ projection: Projection; datumWarning?: Message }> {
  const stated = await definitionOf(crs);
  if (stated === undefined) throw refuse(msg`is not known`);
  const { definition, errorM } = withDatumShift(
    stated.replace(GRID_FILES, '').replace('"Longitude_Of_Origin"', '"Central_Meridian"'),
  );

  let parsed: Parsed;
  let converter: proj4.Converter;
  try {
    const source = new proj4.Proj(definition);
    parsed = source as unknown as Parsed;
    fillGaps(parsed);
    converter = proj4(source, proj4.WGS84);
  } catch (cause) {
    throw refuse(
      /projection name/.test(String(cause)) ? msg`uses a projection that is not supported` : msg`cannot be understood`,
      cause,
    );
  }
  if (['identity', 'geocent'].includes(parsed.projName ?? '')) throw refuse(msg`is not a map of the Earth’s surface`);

  const geographic = ['longlat', 'latlong', 'lonlat', 'latlon'].includes(parsed.projName ?? '');
  if (geographic && /\+pm=paris|UNIT\["grad/i.test(definition))
    throw refuse(msg`counts in grads, which is not supported`);
  const turned = axisTurn(parsed, definition);
  const projection = {
    geographic,
    unitM: geographic ? NaN : (parsed.to_meter ?? 1),
    toWgs84: neverThrowing((point) => converter.forward(turned(point))),
    fromWgs84: neverThrowing((point) => turned(converter.inverse(point))),
  };
  const tableWarning = stated === crs ? undefined : tableShiftWarning(stated);
  return { projection, datumWarning: tableWarning ?? datumWarning(parsed, definition, errorM) };
}

/** proj4 passes over the standard parallel of Esri's Mercator, and its Swiss projection needs the flattening. */
function fillGaps(parsed: Parsed): void {
  if (parsed.projName === 'Mercator' && parsed.lat1 && !parsed.lat_ts) parsed.lat_ts = parsed.lat1;
  else if (parsed.projName === 'somerc' && !parsed.rf) parsed.rf = parsed.a / (parsed.a - parsed.b);
  else return;
  parsed.init();
}

/** South Africa's grids count west and south, and the older Czech one south and west. Each turn undoes itself. */
function axisTurn({ axis, projName }: Parsed, definition: string): (point: number[]) => number[] {
  if (axis === 'wsu' || /South_Orientated/i.test(projName ?? '')) return ([x, y]) => [-x, -y];
  const isSouthWest = axis === 'swu' || (projName === 'Krovak' && /"XY_Plane_Rotation",\s*0/.test(definition));
  return isSouthWest ? ([x, y]) => [-y, -x] : (point) => point;
}

/** WKT that ends with its own code is looked up by it, since the table knows the datum's shift and WKT seldom does. */
async function definitionOf(crs: string | number): Promise<string | undefined> {
  if (typeof crs === 'number') return definitionOfCode(crs);
  const ownCode = /(?:AUTHORITY|ID)\["(?:EPSG|ESRI)",\s*"?(\d+)"?\]\s*\]$/.exec(crs);
  if (!ownCode || /TOWGS84|BOUNDCRS/.test(crs)) return crs;
  return (await definitionOfCode(Number(ownCode[1]))) ?? crs;
}

function withDatumShift(definition: string): { definition: string; errorM?: number } {
  if (/towgs84|BOUNDCRS/i.test(definition)) return { definition };
  const wktDatum = /\bDATUM\s*\[\s*"([^"]*)"\s*,\s*SPHEROID\s*\[(?:[^[\]]|\[[^[\]]*\])*\]/.exec(definition);
  if (wktDatum) {
    const datum = datumNamed(wktDatum[1]);
    if (!datum) return { definition };
    return {
      definition: definition.replace(wktDatum[0], (found) => `${found},TOWGS84[${datum.shift}]`),
      errorM: datum.errorM,
    };
  }
  // For these proj4 wants grid files, and without them it shifts nothing.
  const [named, name = ''] = /\+datum=(NAD27|nzgd49)/i.exec(definition) ?? [];
  const datum = datumNamed(name);
  if (!named || !datum) return { definition };
  const ellipsoid = /NAD27/i.test(name) ? 'clrk66' : 'intl';
  return { definition: definition.replace(named, `+ellps=${ellipsoid} +towgs84=${datum.shift}`), errorM: datum.errorM };
}

const roughShift = (errorM: number): Message =>
  msg`The data’s datum is shifted to WGS 84 by one formula, which can be about ${errorM} m out.`;

/** The tables of codes give one shift for a datum that may have dozens, each for its own district. */
function tableShiftWarning(definition: string): Message | undefined {
  const written = [...definition.matchAll(/\+towgs84=(\S+)/g)].at(-1)?.[1];
  const shiftM = (written ?? '0').split(',').slice(0, 3).map(Number);
  if (Math.hypot(...shiftM) < NEGLIGIBLE_SHIFT_M) return undefined;
  const datum = datumWithShift(shiftM);
  if (datum) return datum.errorM === undefined ? undefined : roughShift(datum.errorM);
  return msg`The data’s datum is shifted to WGS 84 by a formula that may not suit this area, so places can be tens or hundreds of metres out.`;
}

function datumWarning(parsed: Parsed, definition: string, errorM?: number): Message | undefined {
  if (errorM !== undefined) return roughShift(errorM);
  // Datums on WGS 84's own ellipsoid, or on GRS 80, are Earth-centred and within 2 m of it.
  if (parsed.datum.datum_params || Math.abs(parsed.a - SEMI_MAJOR_M) < 0.5 || definition.includes('@null'))
    return undefined;
  return msg`The shift from the data’s datum to WGS 84 is not known, so places can be hundreds of metres out.`;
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
