const WEB_MERCATOR_CODES = [3857, 3785, 900913, 102100, 102113];
/** What GeoTIFF writes for a system that has no code. */
const USER_DEFINED = 32767;

/** A proj string for an EPSG or Esri code, or undefined when the code is unknown. The usual ones load no table. */
export async function definitionOfCode(code: number): Promise<string | undefined> {
  if (WEB_MERCATOR_CODES.includes(code)) return '+proj=merc +a=6378137 +b=6378137 +units=m +nadgrids=@null';
  const zone = code % 100;
  if (code > 32600 && code <= 32760 && zone >= 1 && zone <= 60) {
    return `+proj=utm +zone=${zone}${code > 32700 ? ' +south' : ''} +datum=WGS84 +units=m`;
  }
  return (await listedDefinition(code)) ?? newerDefinition(code);
}

/** The table has each form of definition once, with # for its numbers, and then each code with its own numbers. */
async function listedDefinition(code: number): Promise<string | undefined> {
  const { default: table } = await import('./code-table.json');
  const entry = new RegExp(`(?:^|,)${code}(?: ([^,]*))?(?:,|$)`);
  for (const [form, codes] of Object.entries<string>(table.forms)) {
    const found = entry.exec(codes);
    const numbers = found?.[1]?.split(' ') ?? [];
    if (found) return form.replaceAll('#', () => String(numbers.shift()));
  }
  return undefined;
}

async function newerDefinition(code: number): Promise<string | undefined> {
  const { toProj4 } = await import('geotiff-geokeys-to-proj4');
  const { proj4, errors } = toProj4({ ProjectedCSTypeGeoKey: code });
  return errors.CRSNotSupported === undefined && code !== USER_DEFINED ? proj4 : undefined;
}
