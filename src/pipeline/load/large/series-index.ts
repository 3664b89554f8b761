import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import { KeyCells } from '../../../formats/streamed/key-cells';
import { cellText, RecordScanner } from '../../../formats/streamed/record-scanner';
import { asUtf8, contentChunks, type StreamedFile } from '../../../formats/streamed/streamed-file';
import type { TextLayout } from '../../../formats/streamed/text-layout';
import { filledDown } from '../../../formats/table/table';
import { idText } from '../../../formats/tracks/series';
import type { Records } from '../../spill/records';
import { RecordStore } from '../../spill/record-store';

/** No table has a row this long, so the text is something else. */
const LONGEST_RECORD_BYTES = 2 ** 24;
const LINE_FEED = 10;
/** A record starts with its series' number. */
export const SERIES_BYTES = 4;

export interface TextFile {
  file: StreamedFile;
  layout: TextLayout;
  /** Its lines are numbered on from this, so that each line of the whole input has its own order. */
  linesBefore: number;
}

/** The rows that share their trip fields. Its number in the index is its bucket in the store. */
export interface IndexedSeries {
  number: number;
  /** The values of its trip fields. Where all are empty, it is of one file alone. */
  key: string[];
  /** As its first row gives it. */
  vehicle: string;
  file: TextFile;
  /** Of the whole input. */
  firstLine: number;
  rows: number;
  bytes: number;
}

/** The columns by which rows are sorted out. */
export interface Grouping {
  tripFields: string[];
  vehicleField?: string;
}

export function seriesNumberAt({ bytes, starts }: Records, i: number): number {
  const at = starts[i];
  return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** Files with the same columns, sorted into series on disk. A record holds a row as it was written, line end and all. */
export class SeriesIndex {
  readonly store = new RecordStore();
  readonly series: IndexedSeries[] = [];
  rows = 0;
  bytes = 0;
  /** Of the whole input. */
  lastLine = 0;
  /** True when, within one file, two vehicles have a trip of the same name. */
  sharesTripNames = false;
  private readonly byKey = new Map<string, IndexedSeries>();

  private extraBuckets = 0;

  constructor(private readonly grouping: Grouping) {}

  /** One that no series has. */
  newBucket(): number {
    return this.series.length + this.extraBuckets++;
  }

  /** `onChunk` is awaited, with the bytes and rows that were taken from the file since it last was. */
  async add(text: TextFile, onChunk: (byteCount: number, rowCount: number) => Promise<void>): Promise<void> {
    const { file, layout, linesBefore } = text;
    const { store } = this;
    const scanner: RecordScanner = new RecordScanner(layout.separator, () => {
      if (scanner.line < layout.firstLine) return;
      const series = seriesOfRecord();
      series.rows++;
      series.bytes += scanner.end - scanner.start;
      this.rows++;
      this.bytes += scanner.end - scanner.start;
      store.begin(series.number, linesBefore + scanner.line);
      store.out.uint32(series.number);
      store.out.copy(scanner.view, scanner.start, scanner.end);
      if (scanner.isEnded) store.out.byte(LINE_FEED);
      store.end();
    });
    const seriesOfRecord = this.seriesFinder(text, scanner);

    let unreported = 0;
    const content = contentChunks(file, (byteCount) => (unreported += byteCount));
    for await (const chunk of layout.encoding ? asUtf8(content, layout.encoding) : content) {
      const rowsBefore = this.rows;
      scanner.push(chunk);
      if (scanner.pendingBytes > LONGEST_RECORD_BYTES) {
        const place = { file: file.name, line: scanner.line };
        throw new OmmgpsError('bad-value', msg`This line does not end.`, msg`Export or copy it again.`, place);
      }
      const byteCount = unreported;
      unreported = 0;
      await onChunk(byteCount, this.rows - rowsBefore);
    }
    scanner.push(new Uint8Array(), true);
    this.lastLine = linesBefore + scanner.line;
  }

  private seriesFinder(file: TextFile, scanner: RecordScanner): () => IndexedSeries {
    const { head, cellOfColumn } = file.layout;
    const { tripFields, vehicleField = '' } = this.grouping;
    const columns = tripFields.map((name) => head.names.indexOf(name));
    const cells = columns.map((column) => cellOfColumn[column]);
    const vehicleCell = cellOfColumn[head.names.indexOf(vehicleField)];
    // A report may give the vehicle only on the first row of its group.
    const keyCells = new KeyCells(
      scanner,
      cells,
      columns.map((c) => filledDown(head.columns[c]) !== head.columns[c]),
    );
    const known = new Map<string, IndexedSeries>();
    const seriesOfTripName = new Map<string, IndexedSeries>();
    let current: IndexedSeries | undefined;

    const meet = (): IndexedSeries => {
      const key = keyCells.texts().map(idText);
      const name = key.some(Boolean) ? JSON.stringify(key) : String(file.linesBefore);
      let series = this.byKey.get(name);
      if (!series) {
        const vehicle = vehicleCell === undefined ? '' : idText(cellText(scanner, vehicleCell));
        const firstLine = file.linesBefore + scanner.line;
        series = { number: this.series.length, key, vehicle, file, firstLine, rows: 0, bytes: 0 };
        this.series.push(series);
        this.byKey.set(name, series);
      }
      const tripName = key.at(-1);
      if (tripName) {
        this.sharesTripNames ||= (seriesOfTripName.get(tripName) ?? series) !== series;
        seriesOfTripName.set(tripName, series);
      }
      return series;
    };
    return () => {
      if (!keyCells.advance() && current) return current;
      const spelling = keyCells.spelling();
      current = known.get(spelling);
      if (!current) known.set(spelling, (current = meet()));
      return current;
    };
  }
}
