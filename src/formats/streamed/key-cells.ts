import { unquoted, type RecordScanner } from './record-scanner';

/** A call takes only so many arguments, and no id is longer. */
const LONGEST_KEY_BYTES = 1000;
const decoder = new TextDecoder();

/** Follows a few cells from record to record, as bytes: making text of them would double the cost of a scan. */
export class KeyCells {
  private readonly values: number[][];

  /** @param fillsDown tells for each cell whether an empty one means the same as the one above. */
  constructor(
    private readonly scanner: RecordScanner,
    private readonly cells: number[],
    private readonly fillsDown: boolean[],
  ) {
    this.values = cells.map(() => []);
  }

  /** Takes the cells of the scanner's current record. True when any differs from the record before. */
  advance(): boolean {
    const { bytes, cellStarts, cellEnds, cellCount } = this.scanner;
    let changed = false;
    for (let k = 0; k < this.cells.length; k++) {
      const cell = this.cells[k];
      const start = cellStarts[cell];
      const length = cell < cellCount ? cellEnds[cell] - start : 0;
      if (length === 0 && this.fillsDown[k]) continue;
      const value = this.values[k];
      if (value.length !== length) {
        value.length = length;
        changed = true;
      }
      for (let i = 0; i < length; i++) {
        if (value[i] !== bytes[start + i]) changed = true;
        value[i] = bytes[start + i];
      }
    }
    return changed;
  }

  /** The same for records whose cells are written the same. */
  spelling(): string {
    let spelling = '';
    for (const value of this.values) spelling += `${String.fromCharCode(...value.slice(0, LONGEST_KEY_BYTES))}\n`;
    return spelling;
  }

  texts(): string[] {
    return this.values.map((value) => unquoted(decoder.decode(Uint8Array.from(value))));
  }
}
