import type { InputFile } from '../input-file';
import { prjOf, sidecarOf } from '../sidecars';
import { peekText } from '../text/decode';
import { heightUnitM, type GeoTransform, type Raster } from './raster';

/** A world file has six numbers, and ties the centre of the first pixel. */
export function worldFileOf(main: InputFile, files: InputFile[]): GeoTransform | undefined {
  const file = sidecarOf(main, files, 'tfw', 'tifw', 'wld');
  const numbers = (file ? peekText(file.bytes, 1024) : '').trim().replaceAll(',', '.').split(/\s+/).map(Number);
  if (numbers.length !== 6 || !numbers.every(Number.isFinite)) return undefined;
  const [xPerColumn, yPerColumn, xPerRow, yPerRow, x, y] = numbers;
  return [x - (xPerColumn + xPerRow) / 2, xPerColumn, xPerRow, y - (yPerColumn + yPerRow) / 2, yPerColumn, yPerRow];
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
