import type { Properties } from '../../../engine/features';
import { parseNumber } from '../../table/numbers';
import { childrenNamed, childText, descendantsNamed, type XmlElement } from '../../text/xml';
import { RowCollector, type Rows } from '../../table/rows';

/** Extensions nest their values in wrappers. A value keeps its own name, unless the point already has that name. */
export function addLeaves(properties: Properties, parent: XmlElement, nested: boolean): Properties {
  for (const child of parent.children) {
    if (child.children.length > 0) addLeaves(properties, child, true);
    else if (child.text !== '')
      properties[nested && child.name === 'time' ? 'extension_time' : child.name] ??= child.text;
  }
  return properties;
}

/** Each track is a trip, across its segments. A file without tracks offers its routes, or else its waypoints. */
export function gpxRows(root: XmlElement, name: string): Rows {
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
