import {
  EPOCH_MARK,
  layoutOf,
  parseEpochLine,
  readSatellite,
  type EpochLine,
  type EpochReader,
  type ObservationFile,
} from './epoch-line';
import type { RecordLayout } from './observation-types';

/** A value takes 14 columns, and two more for its flags. */
const VALUE_WIDTH = 14;
const FIELD_WIDTH = 16;
const V2_FIELDS_PER_LINE = 5;
const V2_SATELLITES_PER_LINE = 12;
const V2_SATELLITE_COLUMN = 32;

/** The epochs of an uncompressed file. */
export class PlainEpochs implements EpochReader {
  private readonly values: number[] = [];

  constructor(private readonly file: ObservationFile) {}

  readEpochLine(): EpochLine | undefined {
    return parseEpochLine(this.file.lines, this.file.version);
  }

  readRecords(count: number): boolean {
    return this.file.version < 3 ? this.readVersion2(count) : this.readVersion3(count);
  }

  /** The epoch line lists the satellites, and each record runs over as many lines as it needs. */
  private readVersion2(count: number): boolean {
    const { lines, defaultSystem, types, list } = this.file;
    const satellites: number[] = [];
    for (let i = 0; i < count; i++) {
      if (i > 0 && i % V2_SATELLITES_PER_LINE === 0 && !lines.next()) return false;
      satellites.push(readSatellite(lines, V2_SATELLITE_COLUMN + 3 * (i % V2_SATELLITES_PER_LINE), defaultSystem));
      if (Number.isNaN(satellites[i])) return false;
    }
    const fields = types.sharedCount;
    for (let i = 0; i < count; i++) {
      const satellite = satellites[i];
      const layout = layoutOf(this.file, satellite);
      for (let field = 0; field < fields; field += V2_FIELDS_PER_LINE) {
        if (!this.nextRecordLine()) {
          // An editor may have trimmed blank lines off the end of the file, which matters only if they were wanted.
          if (lines.isLast && i === count - 1 && !layout?.divisors.slice(field).some(Boolean)) break;
          return false;
        }
        if (layout && !this.readFields(layout, field, Math.min(fields, field + V2_FIELDS_PER_LINE), 0)) return false;
      }
      if (layout) list.addRecord(satellite, layout, this.values);
    }
    return true;
  }

  /** One line a satellite, which names it. */
  private readVersion3(count: number): boolean {
    const { lines, defaultSystem, list } = this.file;
    for (let i = 0; i < count; i++) {
      if (!this.nextRecordLine()) return false;
      const satellite = readSatellite(lines, 0, defaultSystem);
      if (Number.isNaN(satellite)) return false;
      const layout = layoutOf(this.file, satellite);
      if (!layout) continue;
      if (!this.readFields(layout, 0, layout.divisors.length, 3)) return false;
      list.addRecord(satellite, layout, this.values);
    }
    return true;
  }

  /** False when the file ends, or when lines were lost and the next epoch has already begun. */
  private nextRecordLine(): boolean {
    const { lines, version } = this.file;
    if (!lines.next()) return false;
    // In RINEX 2 the point of the seconds is in a column where no observation has one.
    const opensEpoch = version < 3 ? lines.code(18) === 46 : lines.code(0) === EPOCH_MARK;
    if (opensEpoch) lines.again();
    return !opensEpoch;
  }

  private readFields({ divisors }: RecordLayout, from: number, to: number, firstColumn: number): boolean {
    for (let field = from; field < to; field++) {
      const column = firstColumn + FIELD_WIDTH * (field - from);
      this.values[field] = divisors[field] && this.file.lines.decimal(column, VALUE_WIDTH) / divisors[field];
      if (Number.isNaN(this.values[field])) return false;
    }
    return true;
  }
}
