import { datumOfCode } from './datums';

const WEB_MERCATOR_CODES = [3857, 3785, 900913, 102100, 102113];
const ESRI_WORLD_MERCATOR = 54004;
/** Krovak grids whose axes the tables leave out. */
const SOUTH_WEST_CODES = [2065, 5513, 8352, 102065];

/** A proj string for an EPSG or Esri code, or undefined when the code is unknown. */
export async function definitionOfCode(code: number): Promise<string | undefined> {
  if (WEB_MERCATOR_CODES.includes(code)) return '+proj=merc +a=6378137 +b=6378137 +units=m +nadgrids=@null';
  const zone = code % 100;
  if (code > 32600 && code <= 32760 && zone >= 1 && zone <= 60) {
    return `+proj=utm +zone=${zone}${code > 32700 ? ' +south' : ''} +datum=WGS84 +units=m`;
  }

  const definition = await tableDefinition(code === ESRI_WORLD_MERCATOR ? 3395 : code);
  const shift = datumOfCode(code)?.shift;
  const axis = SOUTH_WEST_CODES.includes(code) ? ' +axis=swu' : '';
  return definition && `${definition}${shift ? ` +towgs84=${shift}` : ''}${axis}`;
}

async function tableDefinition(code: number): Promise<string | undefined> {
  // The first table has datum shifts but ends in 2016. The second is current and has Esri's codes, but few shifts.
  const { default: olderTable } = await import('proj4-list');
  const older = olderTable[`EPSG:${code}`]?.[1];
  if (older) return older;
  const { toProj4 } = await import('geotiff-geokeys-to-proj4');
  const { proj4, errors } = toProj4({ ProjectedCSTypeGeoKey: code });
  return errors.CRSNotSupported === undefined && code !== 32767 ? proj4 : undefined;
}
