import type { Cell } from '../../engine/features';
import type { Layer } from '../../engine/reports/layer';
import { esriFields } from './esri-features';
import { pathsAt, pointAt, textValueReader } from './values';

/** The version in the namespace is that of our extension elements. */
const HEADER =
  '<?xml version="1.0" encoding="UTF-8"?>\n' +
  '<gpx version="1.1" creator="OMMGPS" xmlns="http://www.topografix.com/GPX/1/1" xmlns:ommgps="urn:ommgps:gpx:1">\n';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
/** Also every character that XML 1.0 cannot hold, even escaped. */
const UNSAFE = /[&<>]|[^\t\n\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** XML Schema's decimals have no exponent, and JavaScript gives one to numbers under a millionth. */
function decimal(value: number): string {
  return value !== 0 && Math.abs(value) < 1e-6 ? value.toFixed(8) : String(value);
}

function element(name: string, value: Cell): string {
  if (value === null) return '';
  const text = typeof value === 'number' ? value : value.replace(UNSAFE, (found) => ESCAPES[found] ?? '\ufffd');
  return `<${name}>${text}</${name}>`;
}

function place([lonDeg, latDeg]: number[]): string {
  return `lat="${decimal(latDeg)}" lon="${decimal(lonDeg)}"`;
}

/** Writes a row's fields: as GPX's own elements where it has them, given in its schema's order, and else as extensions. */
function contentWriter(
  layer: Layer,
  fieldOfElement: Record<string, string>,
  omitted: string[] = [],
): (row: number) => string {
  const { fields } = layer.spec;
  const names = esriFields(layer.spec).map(({ name }) => name);
  const columns = fields.map((field, c) => ({
    field: field.name,
    tag: `ommgps:${names[c]}`,
    valueAt: textValueReader(field, layer.columns[c]),
  }));
  const own = Object.entries(fieldOfElement).flatMap(([tag, field]) =>
    columns.filter((column) => column.field === field).map((column) => ({ ...column, tag })),
  );
  const others = columns.filter(
    ({ field }) => !omitted.includes(field) && !own.some((column) => column.field === field),
  );
  const write = (list: typeof columns, row: number): string =>
    list.map(({ tag, valueAt }) => element(tag, valueAt(row))).join('');
  return (row) => `${write(own, row)}<extensions>${write(others, row)}</extensions>`;
}

/** GPX 1.1. It has no way to hold a row without a position, so those are left out. */
export function* gpxLines(layer: Layer): Generator<string> {
  yield HEADER;
  if (layer.geometry.kind === 'polyline') yield* lineTracks(layer);
  else if (layer.spec.id === 'positions' || layer.spec.id === 'raw_fixes') yield* pointTracks(layer);
  else yield* waypoints(layer);
  yield '</gpx>\n';
}

/** One track a trip, in time order, with a new segment after each run of rows without a position. */
function* pointTracks(layer: Layer): Generator<string> {
  const elements = { ele: 'height_m', time: 'time_utc', src: 'source', sat: 'satellites', pdop: 'pdop' };
  const contentOf = contentWriter(layer, elements, ['trip_id', 'lon', 'lat']);
  for (const [tripId, rows] of rowsByTrip(layer)) {
    yield `<trk>${element('name', tripId)}\n`;
    let open = false;
    for (const row of rows) {
      const point = pointAt(layer, row);
      if (open !== (point !== null)) yield open ? '</trkseg>\n' : '<trkseg>\n';
      open = point !== null;
      if (point) yield `<trkpt ${place(point)}>${contentOf(row)}</trkpt>\n`;
    }
    yield `${open ? '</trkseg>' : ''}</trk>\n`;
  }
}

function rowsByTrip(layer: Layer): Map<Cell, number[]> {
  const [tripIds, times] = ['trip_id', 'time_utc'].map(
    (name) => layer.columns[layer.spec.fields.findIndex((field) => field.name === name)],
  );
  const trips = new Map<Cell, number[]>();
  for (let row = 0; row < layer.rowCount; row++) {
    const rows = trips.get(tripIds[row]);
    if (rows) rows.push(row);
    else trips.set(tripIds[row], [row]);
  }
  const timeAt = (row: number): number => (Number.isNaN(times[row]) ? Number.MAX_VALUE : Number(times[row]));
  for (const rows of trips.values()) rows.sort((a, b) => timeAt(a) - timeAt(b));
  return trips;
}

function* waypoints(layer: Layer): Generator<string> {
  const name = layer.spec.id === 'stop_times' ? 'stop_id' : 'beacon_id';
  const contentOf = contentWriter(layer, { time: layer.spec.startTimeField ?? '', name, desc: 'stop_name' });
  for (let row = 0; row < layer.rowCount; row++) {
    const point = pointAt(layer, row);
    if (point) yield `<wpt ${place(point)}>${contentOf(row)}</wpt>\n`;
  }
}

function* lineTracks(layer: Layer): Generator<string> {
  const contentOf = contentWriter(layer, { name: layer.spec.fields[0].name });
  for (let row = 0; row < layer.rowCount; row++) {
    const segments = pathsAt(layer, row, false).map(
      (path) => `<trkseg>${path.map((vertex) => `<trkpt ${place(vertex)}/>`).join('')}</trkseg>`,
    );
    yield `<trk>${contentOf(row)}${segments.join('')}</trk>\n`;
  }
}
