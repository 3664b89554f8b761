import type { InputFile } from '../input-file';
import { prjOf, sidecarOf } from '../text/sidecars';
import { decodeText, peekText } from '../text/decode';
import { childrenNamed, childText, parseXml } from '../text/xml';
import { heightUnitM, type GeoTransform, type Raster } from './raster';

/** A world file has six numbers, and ties the centre of the first pixel. */
export function worldFileOf(main: InputFile, files: InputFile[]): GeoTransform | undefined {
  const file = sidecarOf(main, files, 'tfw', 'tifw', 'wld');
  const numbers = (file ? peekText(file.bytes, 1024) : '').trim().replaceAll(',', '.').split(/\s+/).map(Number);
  if (numbers.length !== 6 || !numbers.every(Number.isFinite)) return undefined;
  const [xPerColumn, yPerColumn, xPerRow, yPerRow, x, y] = numbers;
  return [x - (xPerColumn + xPerRow) / 2, xPerColumn, xPerRow, y - (yPerColumn + yPerRow) / 2, yPerColumn, yPerRow];
}

/** What GDAL and ArcGIS keep in an .aux.xml, when they cannot write it into the raster. It outranks the raster's own. */
export interface Auxiliary {
  crs?: string;
  transform?: GeoTransform;
  /** Of the first band, named as in a GeoTIFF's own metadata. */
  band: { SCALE?: string; OFFSET?: string; UNITTYPE?: string; NODATAVALUE?: string };
}

export async function auxiliaryOf(main: InputFile, files: InputFile[]): Promise<Auxiliary> {
  const file = files.find(
    ({ name, bytes }) => bytes.length > 0 && name.toLowerCase() === `${main.name.toLowerCase()}.aux.xml`,
  );
  if (!file) return { band: {} };
  const root = await parseXml(decodeText(file), file.name);
  const numbers = childText(root, 'GeoTransform')?.split(',').map(Number) ?? [];
  const band = childrenNamed(root, 'PAMRasterBand').find(({ attributes }) => attributes.band === '1');
  return {
    crs: /^(PROJ|GEOG|COMP).*/s.exec(childText(root, 'SRS') ?? '')?.[0],
    transform: numbers.length === 6 && numbers.every(Number.isFinite) ? (numbers as GeoTransform) : undefined,
    band: Object.fromEntries(band?.children.map(({ name, text }) => [name.toUpperCase(), text]) ?? []),
  };
}

/** What the .prj beside a raster says, in WKT or in the older keyword form that Raster To ASCII writes. */
export function rasterPrjOf(main: InputFile, files: InputFile[]): Pick<Raster, 'crs' | 'heightUnitM'> {
  const prj = prjOf(main, files);
  if (prj === undefined) return {};
  if (!/^Projection\s/i.test(prj)) {
    return { crs: prj, heightUnitM: heightUnitM(/VERT_?C(?:R?S)\[[^]*UNIT\["([^"]+)"/.exec(prj)?.[1]) };
  }
  const word = (key: string): string => new RegExp(`^${key}[ \\t]+(\\S+)`, 'im').exec(prj)?.[1].toUpperCase() ?? '';
  const stated = { heightUnitM: heightUnitM(word('Zunits')) };
  const datum = ['WGS84', 'NAD83', 'NAD27'].find((name) => name === word('Datum'));
  if (datum && word('Projection') === 'GEOGRAPHIC') return { ...stated, crs: `+proj=longlat +datum=${datum}` };
  if (datum && word('Projection') === 'UTM' && word('Units') === 'METERS') {
    const south = Number(word('Zone')) < 0 || Number(word('Yshift')) > 0;
    return {
      ...stated,
      crs: `+proj=utm +zone=${Math.abs(Number(word('Zone')))}${south ? ' +south' : ''} +datum=${datum}`,
    };
  }
  return stated;
}
