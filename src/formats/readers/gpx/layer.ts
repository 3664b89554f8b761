import type { Properties } from '../../../engine/features';
import { childrenNamed, descendantsNamed, type XmlElement } from '../../text/xml';
import { coordinate, emptyFeature, type SourceFeature, type SourceLayer, type Wanted } from '../../features/source-layer';

/** Tracks and routes are lines. Waypoints are points; a file without any offers its routes' points instead. */
export function gpxLayer(root: XmlElement, name: string, wanted: Wanted): SourceLayer {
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
