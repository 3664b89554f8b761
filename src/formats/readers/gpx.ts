import type { Properties } from '../../engine/features';
import { coordinate, emptyFeature, type SourceFeature, type SourceLayer, type Wanted } from '../features/source-layer';
import { parseNumber } from '../table/numbers';
import { RowCollector, type Rows } from '../table/rows';
import { childrenNamed, childText, descendantsNamed, type XmlElement } from '../text/xml';
import type { Reader } from './reader';
import { addLeaves, elementTest, xmlRoot } from './xml-source';

/** Each track is a trip, across its segments. A file without tracks offers its routes, or else its waypoints. */
function gpxRows(root: XmlElement, name: string): Rows {
  const collector = new RowCollector(name, 'GPX');
  const partsOf = (part: string, point: string): { title?: string; points: XmlElement[] }[] =>
    childrenNamed(root, part)
      .map((element) => ({ title: childText(element, 'name'), points: descendantsNamed(element, point) }))
      .filter(({ points }) => points.length > 0);
  const parts = [partsOf('trk', 'trkpt'), partsOf('rte', 'rtept')].find(({ length }) => length > 0);

  for (const { title, points } of parts ?? [{ points: childrenNamed(root, 'wpt') }]) {
    if (parts) collector.startPart(title);
    for (const point of points) {
      const { lon = null, lat = null } = point.attributes;
      collector.add(
        addLeaves(Object.create(null) as Properties, point, false),
        parseNumber(lon),
        parseNumber(lat),
        point.line,
      );
    }
  }
  const rows = collector.finishWithTimes();
  // GPX and Garmin's extensions both give speed in metres a second.
  return rows.names.includes('speed') ? { ...rows, defaults: { ...rows.defaults, speedUnit: 'm/s' } } : rows;
}

/** Tracks and routes are lines. Waypoints are points; a file without any offers its routes' points instead. */
function gpxLayer(root: XmlElement, name: string, wanted: Wanted): SourceLayer {
  const waypoints = childrenNamed(root, 'wpt');
  const points = wanted === 'points' && waypoints.length === 0 ? descendantsNamed(root, 'rtept') : waypoints;
  const features = [
    ...childrenNamed(root, 'trk').map((track) =>
      lineFeature(
        track,
        childrenNamed(track, 'trkseg').map((segment) => childrenNamed(segment, 'trkpt')),
      ),
    ),
    // Garmin keeps a planned route's shape inside each turning point.
    ...childrenNamed(root, 'rte').map((route) =>
      lineFeature(route, [childrenNamed(route, 'rtept').flatMap((turn) => [turn, ...descendantsNamed(turn, 'rpt')])]),
    ),
    ...points.map((point) => ({ ...emptyFeature(propertiesOf(point)), points: lonLat(point) })),
  ];
  return { name, crs: 4326, features };
}

function lonLat({ attributes }: XmlElement): number[] {
  return [coordinate(attributes.lon), coordinate(attributes.lat)];
}

function lineFeature(element: XmlElement, parts: XmlElement[][]): SourceFeature {
  return {
    ...emptyFeature(propertiesOf(element)),
    lines: parts.map((part) => Float64Array.from(part.flatMap(lonLat))),
  };
}

function propertiesOf(element: XmlElement): Properties {
  const members = [...element.children, ...childrenNamed(element, 'extensions').flatMap(({ children }) => children)];
  return Object.fromEntries(members.filter(({ text }) => text !== '').map(({ name, text }) => [name, text]));
}

export const reader: Reader = {
  async sample(source) {
    const has = elementTest(source);
    return { role: has('trkpt') ? 'track' : has('rtept') ? 'lines' : 'points' };
  },
  rows: async (source) => gpxRows(await xmlRoot(source), source.file.name),
  layers: async (source, wanted) => [gpxLayer(await xmlRoot(source), source.file.name, wanted)],
};
