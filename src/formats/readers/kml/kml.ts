import type { Properties } from '../../../engine/features';
import type { Notify } from '../../../engine/notices';
import { kmlLayer } from './layer';
import { coordinate } from '../../features/source-layer';
import { childrenNamed, childText, descendantsNamed, type XmlElement } from '../../text/xml';
import { layerRows } from '../../features/layer-rows';
import { RowCollector, type Rows } from '../../table/rows';
import type { Reader } from '../reader';
import { elementTest, xmlRoot } from '../xml-source';

function addTrack(collector: RowCollector, track: XmlElement): void {
  const [times, coords] = [childrenNamed(track, 'when'), childrenNamed(track, 'coord')];
  const series = descendantsNamed(track, 'SimpleArrayData');
  for (let i = 0; i < Math.max(times.length, coords.length); i++) {
    const [lon, lat, altitude = null] = coords.at(i)?.text.split(/[\s,]+/) ?? [];
    const properties: Properties = { time: times.at(i)?.text ?? null, altitude };
    for (const { attributes, children } of series)
      properties[attributes.name ?? 'data'] ??= children.at(i)?.text ?? null;
    collector.add(properties, coordinate(lon), coordinate(lat), (times.at(i) ?? coords[i]).line);
  }
}

function placemarkTime(placemark: XmlElement): string | undefined {
  const [stamp, span] = [childrenNamed(placemark, 'TimeStamp').at(0), childrenNamed(placemark, 'TimeSpan').at(0)];
  return stamp ? childText(stamp, 'when') : span && childText(span, 'begin');
}

/** The placemarks that hold a gx:Track, each a trip. A file without any offers its points or lines. */
function kmlRows(root: XmlElement, name: string, notify: Notify): Rows {
  const placemarks = descendantsNamed(root, 'Placemark');
  const recorded = placemarks.filter((placemark) => descendantsNamed(placemark, 'Track').length > 0);
  if (recorded.length === 0) {
    const layer = kmlLayer(root, name);
    layer.features.forEach(({ properties }, i) => {
      const time = placemarkTime(placemarks[i]);
      if (time) properties.time ??= time;
    });
    return layerRows(layer, 'KML', notify);
  }

  const collector = new RowCollector(name, 'KML');
  for (const placemark of recorded) {
    collector.startPart(childText(placemark, 'name'));
    for (const track of descendantsNamed(placemark, 'Track')) addTrack(collector, track);
  }
  return collector.finishWithTimes();
}

export const reader: Reader = {
  async sample(source) {
    const has = elementTest(source);
    if (has('Track') || (has('TimeStamp') && has('Point'))) return { role: 'track' };
    return { role: has('LineString') ? 'lines' : has('Placemark') ? 'points' : 'unknown' };
  },
  rows: async (source) => kmlRows(await xmlRoot(source), source.file.name, source.notify),
  layers: async (source) => [kmlLayer(await xmlRoot(source), source.file.name)],
};
