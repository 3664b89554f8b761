import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { InputFile } from '../input-file';
import { LIMITS } from '../limits';
import { decodeText, peekText } from '../text/decode';
import { lineAt } from '../text/document';
import { memoryRaster, type Raster } from '../terrain/raster';
import type { Reader } from './reader';

const HEADER_BYTES = 4096;
const HEADER_LINE = /\s*([a-z_]{2,})[ \t]+(\S+)[ \t]*(?=[\r\n])/iy;
const KEYS = /^(ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata(_value)?|byteorder)$/;

/** ArcGIS writes a decimal comma in many locales. */
function numberOf(word: string): number {
  return Number(word.replace(',', '.'));
}

function readHeader(text: string): { values: Map<string, number>; end: number } {
  const values = new Map<string, number>();
  let end = 0;
  for (;;) {
    HEADER_LINE.lastIndex = end;
    const [, key, value] = HEADER_LINE.exec(text) ?? [];
    if (!key || !KEYS.test(key.toLowerCase())) return { values, end };
    values.set(key.toLowerCase(), numberOf(value));
    end = HEADER_LINE.lastIndex;
  }
}

/** An Esri ASCII grid. It states no CRS itself. Its values are parsed only if they are needed. */
function asciiGridRaster(file: InputFile): Raster {
  const { values } = readHeader(peekText(file.bytes, HEADER_BYTES));
  const need = (...keys: string[]): number => {
    const value = keys.map((key) => values.get(key)).find(Number.isFinite);
    if (value !== undefined) return value;
    throw new OmmgpsError(
      'bad-value',
      msg`The grid’s header has no number for ${keys[0]}.`,
      msg`Export the grid again.`,
      {
        file: file.name,
      },
    );
  };
  const [columns, rows, width, height] = [need('ncols'), need('nrows'), need('cellsize', 'dx'), need('cellsize', 'dy')];
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0) || !(width > 0 && height > 0)) {
    throw new OmmgpsError(
      'bad-value',
      msg`The grid’s size and cell size must be above 0.`,
      msg`Export the grid again.`,
      {
        file: file.name,
      },
    );
  }
  if (columns * rows > LIMITS.rasterCells) {
    const problem = msg`The grid has more than the limit of ${LIMITS.rasterCells / 1e6} million cells.`;
    throw new OmmgpsError('too-large', problem, msg`Save it as a GeoTIFF, of which only the part needed is read.`, {
      file: file.name,
    });
  }
  const west = need('xllcorner', 'xllcenter') - (values.has('xllcorner') ? 0 : width / 2);
  const south = need('yllcorner', 'yllcenter') - (values.has('yllcorner') ? 0 : height / 2);

  const description: Omit<Raster, 'read'> = {
    name: file.name,
    columns,
    rows,
    transform: [west, width, 0, south + rows * height, 0, -height],
  };
  const noData = values.get('nodata_value') ?? values.get('nodata');
  return {
    ...description,
    read: (boxes, sink) => memoryRaster(description, cellValues(file, columns * rows, noData)).read(boxes, sink),
  };
}

function cellValues(file: InputFile, count: number, noData: number | undefined): Float32Array {
  const text = decodeText(file);
  const cells = new Float32Array(Math.min(count, text.length));
  const words = /\S+/g;
  words.lastIndex = readHeader(text).end;
  let read = 0;
  for (let word = words.exec(text); word; word = words.exec(text)) {
    const value = numberOf(word[0]);
    if (Number.isNaN(value) && !/^(-?nan|null|na|\*)$/i.test(word[0])) {
      const place = { file: file.name, line: lineAt(text, word.index) };
      throw new OmmgpsError(
        'bad-value',
        msg`"${word[0].slice(0, 20)}" is not a height.`,
        msg`Export the grid again.`,
        place,
      );
    }
    cells[read++] = value === noData ? NaN : value;
  }
  if (read === count) return cells;
  const problem = msg`The grid has ${read} values where its header promises ${count}.`;
  throw new OmmgpsError(read < count ? 'truncated-input' : 'bad-value', problem, msg`Export or copy it again.`, {
    file: file.name,
  });
}

export const reader: Reader = { raster: async ({ file }) => asciiGridRaster(file) };
