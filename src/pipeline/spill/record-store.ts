import { groupRows } from '../../engine/group-by';
import { ByteWriter } from '../../formats/write/byte-writer';
import { RECORD_HEAD_BYTES, sortRecords, type Records } from './records';
import { openScratch, type Scratch } from './scratch';

/** Records wait in memory up to this much, and then go to disk, each bucket's together as one segment. */
const WAITING_BYTES = 4 * 2 ** 20;
/** A segment starts with the offset and size of its bucket's previous one, so that no index grows in memory. */
const LINK_BYTES = 12;
/** So few runs are each a segment as they lie, which saves copying them. */
const MOST_UNGROUPED_RUNS = 1024;

interface Bucket {
  /** Of its latest segment, link included. */
  offset: number;
  segmentBytes: number;
  recordBytes: number;
}

/** Sorts records into numbered buckets on disk, in flat memory. Every bucket can then be read on its own. */
export class RecordStore {
  /** A record's bytes are written here, between `begin` and `end`. */
  readonly out = new ByteWriter();
  private readonly staging = new ByteWriter();
  private readonly reading = new ByteWriter();
  private readonly buckets = new Map<number, Bucket>();
  /** The waiting records, as runs of one bucket, each after room for a link. */
  private runBuckets: number[] = [];
  private runStarts: number[] = [];
  private recordStart = 0;
  private scratch?: Scratch;
  private scratchBytes = 0;

  begin(bucket: number, order: number): void {
    const { out, runBuckets } = this;
    if (runBuckets.length === 0 || runBuckets[runBuckets.length - 1] !== bucket) {
      runBuckets.push(bucket);
      this.runStarts.push(out.length);
      out.reserve(LINK_BYTES);
      out.length += LINK_BYTES;
    }
    this.recordStart = out.length;
    out.float64(order);
    out.uint32(0);
  }

  end(): void {
    const { out, recordStart } = this;
    out.view.setUint32(recordStart + 8, out.length - recordStart - RECORD_HEAD_BYTES, true);
    if (out.length >= WAITING_BYTES) this.flush();
  }

  add(bucket: number, order: number, bytes: Uint8Array): void {
    this.begin(bucket, order);
    this.out.append(bytes);
    this.end();
  }

  /** Those that have records, from the least. */
  get bucketNumbers(): number[] {
    this.flush();
    return [...this.buckets.keys()].sort((a, b) => a - b);
  }

  /** All the records of some buckets. The next call writes over their bytes: fresh memory costs more than the reading. */
  read(numbers: number[]): Records {
    this.flush();
    this.load(numbers);
    return sortRecords(this.reading.written.subarray(LINK_BYTES));
  }

  /** Removes the buckets below a number, and gives each as `read` does. Records that still wait never go to disk. */
  *takeBelow(endNumber: number): Generator<Records> {
    const { out, reading, runBuckets, runStarts } = this;
    const waiting = groupRows(runBuckets.length, (run) => runBuckets[run]);
    const numbers = [...new Set([...this.buckets.keys(), ...waiting.keys()])].filter((number) => number < endNumber);
    const runEnds = [...runStarts.slice(1), out.length];
    for (const number of numbers.sort((a, b) => a - b)) {
      this.load([number]);
      this.buckets.delete(number);
      for (const run of waiting.get(number) ?? []) reading.copy(out.view, runStarts[run] + LINK_BYTES, runEnds[run]);
      yield sortRecords(reading.written.subarray(LINK_BYTES));
    }
    [this.runBuckets, this.runStarts, out.length] = [[], [], 0];
    runBuckets.forEach((number, run) => {
      if (number < endNumber) return;
      this.runBuckets.push(number);
      this.runStarts.push(out.length);
      out.bytes.copyWithin(out.length, runStarts[run], runEnds[run]);
      out.length += runEnds[run] - runStarts[run];
    });
  }

  /** A bucket of any size, in blocks of a little over `leastBytes`, the earliest records first. */
  *blocks(number: number, leastBytes: number): Generator<Records> {
    this.flush();
    const segments: { offset: number; size: number }[] = [];
    const link = new DataView(new ArrayBuffer(LINK_BYTES));
    for (let { offset = 0, segmentBytes = 0 } = this.buckets.get(number) ?? {}; segmentBytes > 0;) {
      segments.push({ offset: offset + LINK_BYTES, size: segmentBytes - LINK_BYTES });
      this.scratch?.read(offset, new Uint8Array(link.buffer));
      [offset, segmentBytes] = [link.getFloat64(0, true), link.getUint32(8, true)];
    }
    while (segments.length > 0) {
      const block = new ByteWriter();
      for (let segment; block.length < leastBytes && (segment = segments.pop()); block.length += segment.size) {
        block.reserve(segment.size);
        this.scratch?.read(segment.offset, block.bytes.subarray(block.length, block.length + segment.size));
      }
      yield sortRecords(block.written);
    }
  }

  close(): void {
    this.scratch?.close();
    this.scratch = undefined;
    this.buckets.clear();
    [this.runBuckets, this.runStarts, this.out.length] = [[], [], 0];
  }

  /** Fills `reading` with room for a link, and then what the buckets have on disk. */
  private load(numbers: number[]): void {
    const { reading } = this;
    let end = LINK_BYTES + numbers.reduce((sum, number) => sum + (this.buckets.get(number)?.recordBytes ?? 0), 0);
    reading.length = 0;
    reading.reserve(end);
    reading.length = end;
    const { bytes, view } = reading;
    // From the end backwards, so that each segment overwrites the link of the one after it.
    for (const number of numbers.toReversed()) {
      for (let { offset = 0, segmentBytes = 0 } = this.buckets.get(number) ?? {}; segmentBytes > 0;) {
        const start = end - segmentBytes;
        this.scratch?.read(offset, bytes.subarray(start, end));
        [offset, segmentBytes] = [view.getFloat64(start, true), view.getUint32(start + 8, true)];
        end = start + LINK_BYTES;
      }
    }
  }

  private flush(): void {
    const { out, runBuckets, runStarts } = this;
    if (runBuckets.length === 0) return;
    runStarts.push(out.length);
    const isGrouped = runBuckets.length > MOST_UNGROUPED_RUNS;
    if (isGrouped) this.groupRuns();
    else runBuckets.forEach((number, run) => this.link(number, out, runStarts[run], runStarts[run + 1]));
    const { written } = isGrouped ? this.staging : out;
    (this.scratch ??= openScratch()).append(written);
    this.scratchBytes += written.length;
    [this.runBuckets, this.runStarts, out.length] = [[], [], 0];
  }

  private groupRuns(): void {
    const { out, staging, runBuckets, runStarts } = this;
    staging.length = 0;
    for (const [number, runs] of groupRows(runBuckets.length, (run) => runBuckets[run])) {
      const start = staging.length;
      staging.reserve(LINK_BYTES);
      staging.length += LINK_BYTES;
      for (const run of runs) staging.copy(out.view, runStarts[run] + LINK_BYTES, runStarts[run + 1]);
      this.link(number, staging, start, staging.length);
    }
  }

  /** Makes some of the bytes that are about to be stored a bucket's latest segment. */
  private link(number: number, { view }: ByteWriter, start: number, end: number): void {
    const { offset = 0, segmentBytes = 0, recordBytes = 0 } = this.buckets.get(number) ?? {};
    view.setFloat64(start, offset, true);
    view.setUint32(start + 8, segmentBytes, true);
    this.buckets.set(number, {
      offset: this.scratchBytes + start,
      segmentBytes: end - start,
      recordBytes: recordBytes + end - start - LINK_BYTES,
    });
  }
}
