import { ByteWriter, viewOf } from '../../formats/write/byte-writer';
import { csvHeader, CsvRows } from '../../formats/write/csv';
import { columnNamed } from '../../reports/layer';
import type { LayerPart } from '../../reports/parts/layer-part';
import { LayerSchema } from '../../reports/parts/schema';
import { bucketOf } from './layer-spool';
import { RecordStore } from './record-store';
import type { Records } from './records';
import type { Scratch } from './scratch';

/** The start of an output file, while the rest is still being made. */
export interface EarlyFile extends Pick<Scratch, 'append' | 'read'> {
  clear(): void;
}

const [QUOTE, LINE_END] = [...'"\n'].map((character) => character.charCodeAt(0));
const encoder = new TextEncoder();
const MOST_LINES_A_RECORD = 256;
/** A record starts with its count of fields: a later trip may bring more columns, which it then needs commas for. */
const COUNT_BYTES = 4;
/** Small enough to stay in the processor's cache. */
const CHUNK_BYTES = 2 ** 17;

function addCommas(out: ByteWriter, lines: Uint8Array, count: number): void {
  for (let i = 0, isQuoted = false; i < lines.length; i++) {
    if (lines[i] === QUOTE) isQuoted = !isQuoted;
    if (lines[i] === LINE_END && !isQuoted) out.text(','.repeat(count));
    out.byte(lines[i]);
  }
}

/** Chunks of whole lines. Each takes the place of the one before, in `out`. */
function* joinLines({ bytes, starts, ends }: Records, fieldCount: number, out: ByteWriter): Generator<Uint8Array> {
  const view = viewOf(bytes);
  for (let i = 0; i < starts.length; i++) {
    const lacking = fieldCount - view.getUint32(starts[i], true);
    if (lacking > 0) addCommas(out, bytes.subarray(starts[i] + COUNT_BYTES, ends[i]), lacking);
    else out.copy(view, starts[i] + COUNT_BYTES, ends[i]);
    if (out.length < CHUNK_BYTES && i + 1 < starts.length) continue;
    yield out.written;
    out.length = 0;
  }
}

/** A line of CSV does not depend on the types of its columns, so it is made at once, and only sorted later. */
export class CsvFile {
  private readonly store = new RecordStore();
  private readonly schema = new LayerSchema();
  private readonly rows = new CsvRows();
  private readonly chunk = new ByteWriter();
  private fieldCount = 0;
  /** The lines of the buckets below this are in `early`. */
  private earlyBuckets = 0;
  /** Where the header ends in `early`, and then each chunk. */
  private readonly earlyEnds: number[] = [];

  constructor(private early?: EarlyFile) {}

  add(part: LayerPart): void {
    this.schema.addFields(part.spec);
    const fields = this.schema.partFields;
    if (fields.length > this.fieldCount) this.takeBack();
    this.fieldCount = fields.length;
    const columns = fields.map(({ name }) => columnNamed(part, name) ?? []);
    this.rows.start({ ...part, spec: { ...part.spec, fields }, columns });
    this.writeEarly(bucketOf(part.finalBelow ?? 0));
    this.storeLines(part.order, part.finalBelow === undefined ? 0 : 1);
  }

  *chunks(): Generator<Uint8Array> {
    const { store } = this;
    if (this.earlyEnds.length === 0) yield encoder.encode(csvHeader(this.schema.spec));
    for (const bucket of store.bucketNumbers)
      for (const chunk of joinLines(store.read([bucket]), this.fieldCount, this.chunk)) yield chunk.slice();
  }

  close(): void {
    this.store.close();
  }

  /** @param mostGap lines share a record where their orders differ by no more than this, so that none can come between. */
  private storeLines(order: Float64Array, mostGap: number): void {
    const { store, rows } = this;
    for (let row = 0; row < order.length;) {
      const end = Math.min(order.length, row + MOST_LINES_A_RECORD);
      store.begin(bucketOf(order[row]), order[row]);
      store.out.uint32(this.fieldCount);
      do {
        rows.writeNext(store.out);
        store.out.byte(LINE_END);
        row++;
      } while (row < end && order[row] >= order[row - 1] && order[row] - order[row - 1] <= mostGap);
      store.end();
    }
  }

  private writeEarly(endBucket: number): void {
    const { early, earlyEnds } = this;
    if (!early || endBucket <= this.earlyBuckets) return;
    this.earlyBuckets = endBucket;
    const append = (bytes: Uint8Array): void => {
      early.append(bytes);
      earlyEnds.push((earlyEnds.at(-1) ?? 0) + bytes.length);
    };
    if (earlyEnds.length === 0) append(encoder.encode(csvHeader(this.schema.spec)));
    for (const records of this.store.takeBelow(endBucket))
      for (const chunk of joinLines(records, this.fieldCount, this.chunk)) append(chunk);
  }

  /** What was written early lacks the new columns. It goes back into the store, as buckets before all others. */
  private takeBack(): void {
    const { early, store } = this;
    const ends = this.earlyEnds.splice(0);
    if (!early || ends.length === 0) return;
    for (let i = 1; i < ends.length; i++) {
      const lines = new Uint8Array(ends[i] - ends[i - 1]);
      early.read(ends[i - 1], lines);
      store.begin(i - ends.length, 0);
      store.out.uint32(this.fieldCount);
      store.out.append(lines);
      store.end();
    }
    early.clear();
    this.early = undefined;
  }
}
