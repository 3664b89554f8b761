import { ByteWriter } from '../byte-writer';
import { interiorPage, TreePage, PAGE_BYTES, PAGE_TYPE, Pages, TableTree } from './b-tree';
import { RecordWriter, writeVarint, type SqlValue } from './record';

const HEADER_BYTES = 100;

export const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A new SQLite file, written once from front to back. Its first page comes last, since it points to all the rest. */
export class Database {
  readonly pages = new Pages();
  private readonly records = new RecordWriter();
  private readonly schema: SqlValue[][] = [];

  /** For a table whose rows are in place, or for what has none: a virtual table or a trigger. */
  declare(type: 'table' | 'trigger', name: string, sql: string, rootPage = 0, table = name): void {
    this.schema.push([type, name, table, rootPage, sql]);
  }

  /**
   * A table of a few rows. `keys` are the columns, all of text, of each of its UNIQUE and PRIMARY KEY constraints, in
   * the order that `sql` has them: SQLite expects an index for each.
   */
  addTable(name: string, sql: string, rows: SqlValue[][], keys: number[][] = [], rowIds?: number[]): void {
    const tree = new TableTree(this.pages);
    rows.forEach((row, i) => tree.add(rowIds?.[i] ?? i + 1, this.records.of(row)));
    this.declare('table', name, sql, tree.finish());
    keys.forEach((columns, k) => {
      const entries = rows.map((row, i) => [...columns.map((column) => row[column]), i + 1]);
      const order = (entry: SqlValue[]): string => entry.join('\0');
      const leaf = new TreePage(PAGE_TYPE.indexLeaf);
      for (const entry of entries.sort((a, b) => (order(a) < order(b) ? -1 : 1))) {
        const [cell, record] = [new ByteWriter(), this.records.of(entry)];
        writeVarint(cell, record.length);
        cell.append(record);
        leaf.add(cell.written);
      }
      this.schema.push(['index', `sqlite_autoindex_${name}_${k + 1}`, name, this.pages.add(leaf.bytes), null]);
    });
  }

  /** Adds the last pages, and gives the first. */
  finish(applicationId: number, userVersion: number): Uint8Array {
    const tree = new TableTree(this.pages);
    this.schema.forEach((row, i) => tree.add(i + 1, this.records.of(row)));
    const { bytes } = interiorPage(tree.finishLeaves(), HEADER_BYTES);
    const view = new DataView(bytes.buffer);
    bytes.set(new TextEncoder().encode('SQLite format 3'));
    view.setUint16(16, PAGE_BYTES);
    // A rollback journal, no reserved bytes, and the fixed fractions of a page that a cell may take.
    bytes.set([1, 1, 0, 64, 32, 32], 18);
    const fields = [
      [24, 1], // Count of changes
      [28, this.pages.count],
      [40, 1], // Count of changes to the schema
      [44, 4], // Schema format
      [56, 1], // UTF-8
      [60, userVersion],
      [68, applicationId],
      [92, 1], // The change for which the count of pages holds
    ];
    for (const [at, value] of fields) view.setUint32(at, value);
    return bytes;
  }
}
