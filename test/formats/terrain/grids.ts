import { terrainHeightM } from '../../../src/engine/terrain/terrain';
import { readTerrain } from '../../../src/formats/inputs/read-terrain';

export const WORLD = [{ westDeg: -180, southDeg: -90, eastDeg: 180, northDeg: 90 }];

/** The text of an Esri ASCII grid whose top left corner is at `west`, `north`. */
export function asciiGrid({ west, north, size, columns, rows }, valueAt) {
  const header = `ncols ${columns}\nnrows ${rows}\nxllcorner ${west}\nyllcorner ${north - rows * size}\ncellsize ${size}\nNODATA_value 7777\n`;
  const line = (row) => Array.from({ length: columns }, (_, column) => valueAt(column, row)).join(' ');
  return `${header}${Array.from({ length: rows }, (_, row) => line(row)).join('\n')}\n`;
}

export async function openTerrain(files, options = {}, area = WORLD) {
  const notices = [];
  const terrain = await readTerrain(files, area, options, (notice) => notices.push(notice.code));
  return { terrain, notices, heightAt: (lon, lat) => terrainHeightM(terrain, lon, lat) };
}

/** GDAL's longitude and latitude for pixel coordinates, in which a pixel's centre is at .5. */
export function placesOfPixels(gdal, path, pixels) {
  const text = gdal.run(
    ['gdaltransform', '-t_srs', 'EPSG:4326', '-output_xy', path],
    pixels.map((pixel) => `${pixel.join(' ')}\n`).join(''),
  );
  return text
    .trim()
    .split('\n')
    .map((line) => line.split(' ').map(Number));
}
