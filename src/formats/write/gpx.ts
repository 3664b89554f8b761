import type { Cell } from '../../engine/features';
import { DEGREE_DECIMALS } from '../../reports/fields/fields';
import { groupRows } from '../../engine/group-by';
import { columnNamed, type Layer } from '../../reports/layer';
import { cellWriter, decimalWriter, isoTime } from './cell-text';
import { esriFields } from './esri-features';
import type { OrderedLayer } from './ordered-layer';
import { pathsAt, pointAt } from './values';

/** The version in the namespace is that of our extension elements. */
const HEADER =
  '<?xml version="1.0" encoding="UTF-8"?>\n' +
  '<gpx version="1.1" creator="OMMGPS" xmlns="http://www.topografix.com/GPX/1/1" xmlns:ommgps="urn:ommgps:gpx:1">\n';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
/** Also every character that XML 1.0 cannot hold, even escaped. */
const UNSAFE = /[&<>]|[^\t\n\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const degreesText = decimalWriter(DEGREE_DECIMALS);

function escaped(text: string): string {
  return text.replace(UNSAFE, (found) => ESCAPES[found] ?? '\ufffd');
}

function place([lonDeg, latDeg]: number[]): string {
  return `lat="${degreesText(latDeg)}" lon="${degreesText(lonDeg)}"`;
}

/** Writes one element for each of the given columns that has a value. */
function elementsWriter({ spec, columns }: Layer, tags: [tag: string, column: number][]): (row: number) => string {
  const elements = tags.map(([tag, c]) => ({
    open: `<${tag}>`,
    textAt: cellWriter(spec.fields[c], columns[c], { text: escaped, date: isoTime, none: '' }),
    close: `</${tag}>`,
  }));
  return (row) => {
    let xml = '';
    for (const { open, textAt, close } of elements) {
      const text = textAt(row);
      if (text !== '') xml += open + text + close;
    }
    return xml;
  };
}

/** Writes a row's fields: as GPX's own elements, which must be given in its schema's order, and the rest as extensions. */
function contentWriter(
  layer: Layer,
  fieldOfElement: Record<string, string>,
  omitted: string[] = [],
): (row: number) => string {
  const names = layer.spec.fields.map(({ name }) => name);
  const own = Object.entries(fieldOfElement).map(([tag, name]): [string, number] => [tag, names.indexOf(name)]);
  const others = esriFields(layer.spec).map(({ name }, c): [string, number] => [`ommgps:${name}`, c]);
  const taken = [...omitted, ...Object.values(fieldOfElement)];
  const ownAt = elementsWriter(
    layer,
    own.filter(([, c]) => c >= 0),
  );
  const othersAt = elementsWriter(
    layer,
    others.filter(([, c]) => !taken.includes(names[c])),
  );
  return (row) => `${ownAt(row)}<extensions>${othersAt(row)}</extensions>`;
}

/** GPX 1.1. It has no way to hold a row without a position, so those are left out. A trip must be in one run. */
export function* gpxLines({ runs }: OrderedLayer): Generator<string> {
  yield HEADER;
  for (const layer of runs) {
    if (layer.geometry.kind === 'polyline') yield* lineTracks(layer);
    else if (layer.spec.id === 'positions' || layer.spec.id === 'raw_fixes') yield* pointTracks(layer);
    else yield* waypoints(layer);
  }
  yield '</gpx>\n';
}

/** One track a trip, in time order, with a new segment after each run of rows without a position. */
function* pointTracks(layer: Layer): Generator<string> {
  const elements = { ele: 'height_m', time: 'time_utc', src: 'source', sat: 'satellites', pdop: 'pdop' };
  const contentOf = contentWriter(layer, elements, ['trip_id', 'lon', 'lat']);
  for (const [tripId, rows] of rowsByTrip(layer)) {
    yield `<trk><name>${escaped(String(tripId))}</name>\n`;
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
  const [tripIds, times] = ['trip_id', 'time_utc'].map((name) => columnNamed(layer, name) ?? []);
  const trips = groupRows(layer.rowCount, (row) => tripIds[row]);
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
