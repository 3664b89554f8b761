import { ByteWriter } from '../byte-writer';
import { writeVarint } from './record';

export const PAGE_BYTES = 4096;
export const PAGE_TYPE = { tableInterior: 5, indexLeaf: 10, tableLeaf: 13 };
/** The page at 1 GB is kept free for locks. */
const LOCK_PAGE = 2 ** 30 / PAGE_BYTES + 1;
const MOST_LOCAL_BYTES = PAGE_BYTES - 35;
const LEAST_LOCAL_BYTES = Math.floor(((PAGE_BYTES - 12) * 32) / 255) - 23;
/** Each takes a pointer, a page number and a row id, of at most 15 bytes together. */
const MOST_CHILDREN = 256;

const pageAfter = (page: number): number => page + (page + 1 === LOCK_PAGE ? 2 : 1);

/** Numbers pages as they are finished, and holds them until they are taken. The first page is left for the end. */
export class Pages {
  count = 1;
  readonly waiting = new ByteWriter();

  get nextNumber(): number {
    return pageAfter(this.count);
  }

  add(page: Uint8Array): number {
    if (this.nextNumber > this.count + 1) this.waiting.append(new Uint8Array(PAGE_BYTES));
    this.waiting.append(page);
    return (this.count = this.nextNumber);
  }

  take(): Uint8Array {
    const bytes = this.waiting.written.slice();
    this.waiting.length = 0;
    return bytes;
  }
}

/** Pointers to its cells grow from the header, and the cells from the end. */
export class TreePage {
  readonly bytes = new Uint8Array(PAGE_BYTES);
  private readonly view = new DataView(this.bytes.buffer);
  private cellCount = 0;
  private pointersEnd: number;
  private cellsStart = PAGE_BYTES;

  constructor(
    type: number,
    private readonly headerAt = 0,
  ) {
    this.bytes[headerAt] = type;
    this.view.setUint16(headerAt + 5, PAGE_BYTES);
    this.pointersEnd = headerAt + (type === PAGE_TYPE.tableInterior ? 12 : 8);
  }

  hasRoom(cell: Uint8Array): boolean {
    return this.pointersEnd + 2 + Math.max(4, cell.length) <= this.cellsStart;
  }

  add(cell: Uint8Array): void {
    if (!this.hasRoom(cell)) throw new RangeError('The page is full.');
    // SQLite counts no cell as shorter than four bytes.
    this.cellsStart -= Math.max(4, cell.length);
    this.bytes.set(cell, this.cellsStart);
    this.view.setUint16((this.pointersEnd += 2) - 2, this.cellsStart);
    this.view.setUint16(this.headerAt + 3, ++this.cellCount);
    this.view.setUint16(this.headerAt + 5, this.cellsStart);
  }

  setLastChild(page: number): void {
    this.view.setUint32(this.headerAt + 8, page);
  }
}

interface Child {
  page: number;
  lastRowId: number;
}

function writePageNumber(out: ByteWriter, page: number): void {
  for (const shift of [24, 16, 8, 0]) out.byte((page >>> shift) & 0xff);
}

export function interiorPage(children: Child[], headerAt = 0): TreePage {
  const page = new TreePage(PAGE_TYPE.tableInterior, headerAt);
  for (const child of children.slice(0, -1)) {
    const cell = new ByteWriter();
    writePageNumber(cell, child.page);
    writeVarint(cell, child.lastRowId);
    page.add(cell.written);
  }
  page.setLastChild(children[children.length - 1].page);
  return page;
}

/** Builds a table from the leaves up, from rows in order of their ids. Only one leaf is held at a time. */
export class TableTree {
  private readonly cell = new ByteWriter();
  private readonly leaves: Child[] = [];
  private leaf = new TreePage(PAGE_TYPE.tableLeaf);
  private lastRowId = 0;

  constructor(private readonly pages: Pages) {}

  add(rowId: number, record: Uint8Array): void {
    const { cell } = this;
    cell.length = 0;
    writeVarint(cell, record.length);
    writeVarint(cell, rowId);
    if (record.length <= MOST_LOCAL_BYTES) cell.append(record);
    else this.spill(record);
    if (!this.leaf.hasRoom(cell.written)) this.endLeaf();
    this.leaf.add(cell.written);
    this.lastRowId = rowId;
  }

  /** For a table whose root is made elsewhere. */
  finishLeaves(): Child[] {
    this.endLeaf();
    return this.leaves;
  }

  /** Gives the number of the root page. */
  finish(): number {
    let level = this.finishLeaves();
    while (level.length > 1) {
      const [children, parentCount] = [level, Math.ceil(level.length / MOST_CHILDREN)];
      // Shared evenly, since a parent may not have one child alone.
      const start = (parent: number): number => Math.floor((parent * children.length) / parentCount);
      level = Array.from({ length: parentCount }, (_, parent) => {
        const own = children.slice(start(parent), start(parent + 1));
        return { page: this.pages.add(interiorPage(own).bytes), lastRowId: own[own.length - 1].lastRowId };
      });
    }
    return level[0].page;
  }

  private endLeaf(): void {
    this.leaves.push({ page: this.pages.add(this.leaf.bytes), lastRowId: this.lastRowId });
    this.leaf = new TreePage(PAGE_TYPE.tableLeaf);
  }

  /** What a leaf cannot hold goes into a chain of pages, each of which starts with the number of the next. */
  private spill(record: Uint8Array): void {
    const { cell, pages } = this;
    const share = PAGE_BYTES - 4;
    const filling = LEAST_LOCAL_BYTES + ((record.length - LEAST_LOCAL_BYTES) % share);
    const localBytes = filling <= MOST_LOCAL_BYTES ? filling : LEAST_LOCAL_BYTES;
    cell.append(record.subarray(0, localBytes));
    writePageNumber(cell, pages.nextNumber);
    for (let at = localBytes; at < record.length; at += share) {
      const page = new Uint8Array(PAGE_BYTES);
      new DataView(page.buffer).setUint32(0, at + share < record.length ? pageAfter(pages.nextNumber) : 0);
      page.set(record.subarray(at, at + share), 4);
      pages.add(page);
    }
  }
}
