import type { ColumnMetaData, DataReader, PageHeader, SchemaElement } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from 'hyparquet/src/schema.js';
import { readVarInt } from 'hyparquet/src/thrift.js';

// hyparquet believes every count that it reads, so one changed byte could make it fill memory or never end.
// The counts are therefore checked first, against the footer's. See Encodings.md in Apache's parquet-format.

/** Writers pad the last run of a page, DuckDB to 256 values. */
const MOST_PADDING = 1024;

type Unpack = (packed: Uint8Array, size: number) => Uint8Array;

function check(holds: boolean): void {
  if (!holds) throw new RangeError('A page does not fit what the footer says.');
}

function readerOf(bytes: Uint8Array): DataReader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Runs of one repeated value, and runs of packed groups of eight. Together they hold at most `count` values. */
function checkRuns(bytes: Uint8Array, widthBits: number, count: number): number {
  const reader = readerOf(bytes);
  check(widthBits <= 32);
  let seen = 0;
  while (seen < count && reader.offset < bytes.length) {
    const header = readVarInt(reader) >>> 0;
    const [isPacked, length] = [header & 1, header >>> 1];
    seen += isPacked ? 8 * length : length;
    reader.offset += isPacked ? length * widthBits : Math.ceil(widthBits / 8);
  }
  check(seen <= count + MOST_PADDING);
  return seen;
}

function checkValues(bytes: Uint8Array, encoding: string, count: number): void {
  if (bytes.length === 0) return;
  if (encoding.endsWith('_DICTIONARY')) checkRuns(bytes.subarray(1), bytes[0], count);
  else if (encoding === 'RLE') checkRuns(bytes.subarray(4), 1, count);
  else if (encoding.startsWith('DELTA_')) {
    const reader = readerOf(bytes);
    const [blockSize, miniBlockCount] = [readVarInt(reader), readVarInt(reader)];
    check(miniBlockCount > 0 && miniBlockCount <= blockSize && miniBlockCount <= bytes.length + MOST_PADDING);
  }
}

/** Gives the number of its values. `maxLevels` are those of repetition and definition, in the order that they come. */
function checkDataPage(header: PageHeader, stored: Uint8Array, maxLevels: number[], unpack: Unpack): number {
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  const page = header.type === 'DATA_PAGE' ? first : second;
  if (!page) throw new RangeError('A page has no header.');
  const count = page.num_values;
  const isSecond = 'num_nulls' in page;
  check(count >= 0 && (!isSecond || (page.num_nulls >= 0 && page.num_nulls <= count)));
  // The second version keeps its levels unpacked, and their lengths in the header.
  let rest = isSecond ? stored : unpack(stored, size);
  const lengths = isSecond ? [page.repetition_levels_byte_length, page.definition_levels_byte_length] : undefined;
  maxLevels.forEach((maxLevel, i) => {
    const start = lengths || maxLevel === 0 ? 0 : 4;
    const end = start + (lengths?.[i] ?? (start && readerOf(rest).view.getUint32(0, true)));
    check(end >= start && end <= rest.length);
    if (maxLevel > 0) check(checkRuns(rest.subarray(start, end), 32 - Math.clz32(maxLevel), count) >= count);
    rest = rest.subarray(end);
  });
  const valueBytes = size - (stored.length - rest.length);
  if (page.encoding === 'PLAIN') return count;
  if (isSecond && page.is_compressed !== false && valueBytes > 0) rest = unpack(rest, valueBytes);
  checkValues(rest, page.encoding, count);
  return count;
}

/** Throws a RangeError unless the pages of one column of one row group hold what the footer says. */
export function checkPages(file: Uint8Array, chunk: ColumnMetaData, schema: SchemaElement[], unpack: Unpack): void {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const end = start + Number(chunk.total_compressed_size);
  check(start >= 0 && end >= start && end <= file.length);
  const bytes = file.subarray(start, end);
  const path = getSchemaPath(schema, chunk.path_in_schema);
  const maxLevels = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
  const reader = readerOf(bytes);
  let valuesLeft = Number(chunk.num_values);
  while (reader.offset < bytes.length - 1 && (valuesLeft > 0 || maxLevels[0] > 0)) {
    const header = parquetHeader(reader);
    const { compressed_page_size: storedBytes, uncompressed_page_size: size } = header;
    check(storedBytes >= 0 && reader.offset + storedBytes <= bytes.length);
    check(size >= 0 && size <= Math.max(Number(chunk.total_uncompressed_size), bytes.length));
    const stored = bytes.subarray(reader.offset, (reader.offset += storedBytes));
    if (header.type === 'DICTIONARY_PAGE') check(Number(header.dictionary_page_header?.num_values) <= 8 * size);
    else valuesLeft -= checkDataPage(header, stored, maxLevels, unpack);
  }
  check(valuesLeft === 0);
}
