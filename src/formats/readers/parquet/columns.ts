import { parquetMetadata, parquetRead, parquetSchema, type FileMetaData, type SchemaTree } from 'hyparquet';
import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import { unpacksTooLarge } from '../../containers/archive-errors';
import type { InputFile } from '../../input-file';
import { LIMITS } from '../../limits';
import { checkTableSize } from '../../table/table';
import { PARSERS } from './cells';
import { checkPages } from './check-pages';
import { CODECS } from './codecs';

export interface ParquetFile {
  metadata: FileMetaData;
  columns: SchemaTree[];
  rowCount: number;
  /** One value a row. */
  read(column: string): Promise<unknown[]>;
}

/** The file with only as many of its row groups as `mostRows` needs, after checks that reading them is safe. */
function checkedMetadata({ name: file, bytes }: InputFile, mostRows: number): FileMetaData {
  const whole = parquetMetadata(bytes, { geoparquet: false, parsers: PARSERS });
  const metadata: FileMetaData = { ...whole, row_groups: [] };
  let [rowCount, valueCount, unpackedBytes] = [0, 0, 0];
  for (const group of whole.row_groups) {
    if (rowCount < mostRows) metadata.row_groups.push(group);
    rowCount += Number(group.num_rows);
  }
  if (rowCount !== Number(whole.num_rows)) throw new RangeError('The row groups do not add up.');

  for (const group of metadata.row_groups) {
    for (const { meta_data: chunk } of group.columns) {
      if (!chunk || group.num_rows < 0 || chunk.num_values < group.num_rows) throw new RangeError('A column is short.');
      const unpack = CODECS[chunk.codec];
      if (!unpack) {
        const problem = msg`The Parquet file’s compression (${chunk.codec ?? '?'}) is not read.`;
        throw new OmmgpsError('unsupported', problem, msg`Write it with Snappy, ZSTD, gzip or LZ4.`, { file });
      }
      checkTableSize((valueCount += Number(chunk.num_values)), 1, file);
      if ((unpackedBytes += Math.abs(Number(chunk.total_uncompressed_size))) > LIMITS.unpackedBytes)
        throw unpacksTooLarge(file);
      checkPages(bytes, chunk, whole.schema, unpack);
    }
  }
  return metadata;
}

export function openParquet(input: InputFile, mostRows = Infinity): ParquetFile {
  const { bytes } = input;
  const metadata = checkedMetadata(input, mostRows);
  const storedRows = metadata.row_groups.reduce((count, group) => count + Number(group.num_rows), 0);
  const rowCount = Math.min(mostRows, storedRows);
  const columns = parquetSchema(metadata).children;
  checkTableSize(rowCount, columns.length, input.name);
  const file = {
    byteLength: bytes.length,
    slice: (start: number, end?: number): ArrayBuffer => new Uint8Array(bytes.subarray(start, end)).buffer,
  };
  const options = { file, metadata, rowEnd: rowCount, compressors: CODECS, parsers: PARSERS, utf8: false };

  async function read(column: string): Promise<unknown[]> {
    const values = new Array<unknown>(rowCount).fill(null);
    await parquetRead({
      ...options,
      columns: [column],
      onChunk({ columnData, rowStart }) {
        for (let i = 0; i < columnData.length && rowStart + i < rowCount; i++) values[rowStart + i] = columnData[i];
      },
    });
    return values;
  }
  return { metadata, columns, rowCount, read };
}
