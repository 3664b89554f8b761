const QUOTE = '"'.charCodeAt(0);

export interface RecordSink {
  /** The array is filled anew for each record, so that a million of them leave no garbage. */
  addRecord(cells: string[]): void;
}

/** True when every delimiter ends a cell and every line end a record: quotes, if any, only wrap cells that need none. */
export function isPlain(text: string, delimiter: string): boolean {
  if (!text.includes('"')) return true;
  if (!/^[,;|\t]$/.test(delimiter)) return false;
  const inCell = `[^"${delimiter}\\n]*`;
  // So many cells at a time, since the engine keeps a note of each.
  const cells = new RegExp(`(?:(?:"${inCell}"|${inCell})(?:[${delimiter}\\n]|$)){1,1000}`, 'y');
  while (cells.lastIndex < text.length) if (!cells.test(text)) return false;
  return true;
}

function cellAt(text: string, start: number, end: number): string {
  return start < end && text.charCodeAt(start) === QUOTE ? text.slice(start + 1, end - 1) : text.slice(start, end);
}

/** For text that `isPlain`, as most large files are. */
export function splitPlain(text: string, delimiter: string, sink: RecordSink): void {
  const cells = [''];
  let nextDelimiter = text.indexOf(delimiter);
  for (let start = 0; start <= text.length;) {
    const lineEnd = text.indexOf('\n', start);
    const end = lineEnd < 0 ? text.length : lineEnd;
    let count = 0;
    while (nextDelimiter >= 0 && nextDelimiter < end) {
      cells[count++] = cellAt(text, start, nextDelimiter);
      start = nextDelimiter + delimiter.length;
      nextDelimiter = text.indexOf(delimiter, start);
    }
    cells[count++] = cellAt(text, start, end);
    if (cells.length > count) cells.length = count;
    sink.addRecord(cells);
    start = end + 1;
  }
}
