import {
  EPOCH_MARK,
  FIRST_EVENT_FLAG,
  layoutOf,
  parseEpochLine,
  readSatellite,
  type EpochLine,
  type EpochReader,
  type ObservationFile,
} from './epoch-line';
import { LineCursor, SPACE } from './lines';
import type { RecordLayout } from './observation-types';

const AMPERSAND = '&'.charCodeAt(0);
const THOUSANDTHS = 1000;

/** A run of values in one column: the last value, then its differences, up to `order`. */
interface Arc {
  order: number;
  terms: number[];
}

/** Takes the next highest difference, and returns the value. */
function extend({ order, terms }: Arc, difference: number): number {
  if (terms.length <= order) terms.push(difference);
  else terms[order] = difference;
  for (let i = terms.length - 2; i >= 0; i--) terms[i] += terms[i + 1];
  return terms[0];
}

/**
 * The epochs of Hatanaka's Compact RINEX, versions 1 and 3. An epoch line holds the characters that changed, and a value
 * is a difference of thousandths. So after damage nothing can be trusted until the file next starts afresh.
 */
export class CompactEpochs implements EpochReader {
  /** Undefined until an epoch line is written in full. */
  private epochLine?: LineCursor;
  private arcs = new Map<number, (Arc | undefined)[]>();
  private readonly values: number[] = [];

  constructor(private readonly file: ObservationFile) {}

  readEpochLine(): EpochLine | undefined {
    const { lines, version } = this.file;
    const afresh = lines.code(0) === (version < 3 ? AMPERSAND : EPOCH_MARK);
    const previous = afresh ? new Uint8Array(0) : this.epochLine?.bytes;
    this.epochLine = undefined;
    if (!previous || lines.isUnfinished) return undefined;

    const bytes = new Uint8Array(Math.max(previous.length, lines.end - lines.start)).fill(SPACE);
    bytes.set(previous);
    for (let column = 0; column < lines.end - lines.start; column++) {
      const code = lines.code(column);
      if (code !== SPACE) bytes[column] = code === AMPERSAND ? SPACE : code;
    }
    const restored = new LineCursor(bytes, lines.file);
    restored.next();
    const epoch = parseEpochLine(restored, version);
    if (epoch) this.epochLine = restored;
    if (afresh && epoch && epoch.flag < FIRST_EVENT_FLAG) this.arcs.clear();
    return epoch;
  }

  readRecords(count: number): boolean {
    const { lines, version, defaultSystem, list } = this.file;
    const { epochLine, arcs: previousArcs } = this;
    this.epochLine = undefined;
    this.arcs = new Map();
    // The first line is the receiver's clock offset, which the solver finds for itself.
    if (!epochLine || !lines.next()) return false;
    for (let i = 0; i < count; i++) {
      const satellite = readSatellite(epochLine, (version < 3 ? 32 : 41) + 3 * i, defaultSystem);
      if (Number.isNaN(satellite) || !lines.next()) return false;
      const layout = layoutOf(this.file, satellite);
      if (!layout) continue;
      const arcs = previousArcs.get(satellite) ?? [];
      if (!this.readFields(layout, arcs)) return false;
      this.arcs.set(satellite, arcs);
      list.addRecord(satellite, layout, this.values);
    }
    this.epochLine = epochLine;
    return true;
  }

  /** Fields are separated by one space. An empty one has no value, and "3&123" starts an arc of order 3. */
  private readFields({ divisors }: RecordLayout, arcs: (Arc | undefined)[]): boolean {
    const { lines } = this.file;
    let column = 0;
    for (let field = 0; field < divisors.length; field++) {
      let width = 0;
      while (lines.code(column + width) !== SPACE) width++;
      const mayBeCut = lines.isUnfinished && lines.start + column + width >= lines.end;
      if (mayBeCut && divisors[field] !== 0) return false;
      let thousandths = 0;
      if (width === 0 || divisors[field] === 0) {
        arcs[field] = undefined;
      } else if (lines.code(column + 1) === AMPERSAND) {
        thousandths = lines.decimal(column + 2, width - 2);
        arcs[field] = { order: lines.decimal(column, 1), terms: [thousandths] };
      } else {
        const arc = arcs[field];
        thousandths = arc && arc.order >= 0 ? extend(arc, lines.decimal(column, width)) : NaN;
      }
      if (!Number.isInteger(thousandths)) return false;
      this.values[field] = thousandths && thousandths / THOUSANDTHS / divisors[field];
      column += width + 1;
    }
    return true;
  }
}
