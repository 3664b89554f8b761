import type { Cell } from '../../engine/features';
import type { ByteWriter } from '../../formats/write/byte-writer';
import type { Layer, LayerSpec } from '../../reports/layer';
import { typedLayer } from '../../reports/parts/schema';
import type { Records } from './records';

/** What follows in a record. */
const [NO_VALUE, NUMBER, TEXT] = [0, 1, 2];
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Stores a row of a part: its geometry, and then its cells from `columns`, which are in the schema's order. */
export function packRow(out: ByteWriter, { geometry }: Layer, columns: ArrayLike<Cell>[], row: number): void {
  if (geometry.kind === 'point') {
    out.float64(geometry.lonDeg[row]);
    out.float64(geometry.latDeg[row]);
  } else {
    out.uint32(geometry.paths[row].length);
    for (const path of geometry.paths[row]) {
      out.uint32(path.byteLength);
      out.append(new Uint8Array(path.buffer, path.byteOffset, path.byteLength));
    }
  }
  for (let c = 0; c < columns.length; c++) {
    const cell = columns[c][row];
    if (typeof cell === 'string') {
      out.byte(TEXT);
      out.uint32(0);
      const start = out.length;
      out.text(cell);
      out.view.setUint32(start - 4, out.length - start, true);
    } else if (typeof cell === 'number' && !Number.isNaN(cell)) {
      out.byte(NUMBER);
      out.float64(cell);
    } else out.byte(NO_VALUE);
  }
}

/** Short ASCII is quicker to read by hand than through the decoder. */
function textAt(bytes: Uint8Array, start: number, end: number): string {
  let text = '';
  for (let at = start; at < end; at++) {
    if (bytes[at] > 127 || end - start > 12) return decoder.decode(bytes.subarray(start, end));
    text += String.fromCharCode(bytes[at]);
  }
  return text;
}

/** Most cells repeat the one above, and can share its string. False for any but ASCII. */
function spells(bytes: Uint8Array, start: number, size: number, text: string): boolean {
  if (text.length !== size) return false;
  for (let i = size - 1; i >= 0; i--)
    if (bytes[start + i] !== text.charCodeAt(i) || bytes[start + i] > 127) return false;
  return true;
}

/** The rows as a run of the whole layer. */
export function unpackRows({ bytes, starts, ends }: Records, spec: LayerSpec): Layer {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const rowCount = starts.length;
  const columns = spec.fields.map(() => new Array<Cell>(rowCount).fill(null));
  const geometry: Layer['geometry'] =
    spec.geometry === 'point'
      ? { kind: 'point', lonDeg: new Float64Array(rowCount), latDeg: new Float64Array(rowCount) }
      : { kind: 'polyline', paths: [] };
  let at = 0;
  const number = (): number => view.getFloat64((at += 8) - 8, true);
  const count = (): number => view.getUint32((at += 4) - 4, true);
  const path = (): Float64Array => {
    const size = count();
    return new Float64Array(bytes.slice(at, (at += size)).buffer);
  };
  for (let row = 0; row < rowCount; row++) {
    at = starts[row];
    if (geometry.kind === 'polyline') geometry.paths.push(Array.from({ length: count() }, path));
    else {
      geometry.lonDeg[row] = number();
      geometry.latDeg[row] = number();
    }
    for (let c = 0; at < ends[row]; c++) {
      const kind = bytes[at++];
      if (kind === NUMBER) columns[c][row] = number();
      if (kind !== TEXT) continue;
      const size = count();
      const above = row > 0 ? columns[c][row - 1] : null;
      columns[c][row] =
        typeof above === 'string' && spells(bytes, at, size, above) ? above : textAt(bytes, at, at + size);
      at += size;
    }
  }
  return typedLayer({ spec, rowCount, geometry }, (c) => columns[c]);
}
