import { OmmgpsError } from '../../../engine/errors';
import type { Properties } from '../../../engine/features';
import { msg } from '../../../engine/message';
import { childrenNamed, childText, descendantsNamed, type XmlElement } from '../../text/xml';
import { emptyFeature, interleave, type SourceFeature, type SourceLayer } from '../../features/source-layer';

export function kmlLayer(root: XmlElement, name: string): SourceLayer {
  const features = descendantsNamed(root, 'Placemark').map((placemark) => {
    const feature = emptyFeature(propertiesOf(placemark));
    addGeometries(feature, placemark);
    return feature;
  });
  if (features.length === 0 && descendantsNamed(root, 'NetworkLink').length > 0) {
    const remedy = msg`Export the map again with its data, not as a network link.`;
    throw new OmmgpsError('unknown-format', msg`The KML only links to data that is elsewhere.`, remedy, { file: name });
  }
  return { name, crs: 4326, features };
}

function addGeometries(feature: SourceFeature, parent: XmlElement): void {
  for (const element of parent.children) {
    if (element.name === 'Point') feature.points.push(...coordinatesOf(element).subarray(0, 2));
    else if (element.name === 'LineString' || element.name === 'LinearRing') feature.lines.push(coordinatesOf(element));
    else if (element.name === 'Track') feature.lines.push(trackOf(element));
    else if (element.name === 'Polygon') feature.hasPolygon = true;
    else if (element.name === 'MultiGeometry' || element.name === 'MultiTrack') addGeometries(feature, element);
  }
}

/** The standard allows no blanks around a tuple's commas, but Google Earth does. */
function coordinatesOf(geometry: XmlElement): Float64Array {
  const text = (childText(geometry, 'coordinates') ?? '').replace(/\s+/g, ' ').replace(/ ?, ?/g, ',');
  return interleave(text === '' ? [] : text.split(' ').map((tuple) => tuple.split(',')));
}

/** An empty `coord` marks a time without a fix. */
function trackOf(track: XmlElement): Float64Array {
  const filled = childrenNamed(track, 'coord').filter(({ text }) => text !== '');
  return interleave(filled.map(({ text }) => text.split(/[\s,]+/)));
}

function propertiesOf(placemark: XmlElement): Properties {
  const data = childrenNamed(placemark, 'ExtendedData');
  const entries = [
    ['name', childText(placemark, 'name')],
    ['description', childText(placemark, 'description')],
    ...data.flatMap((one) => childrenNamed(one, 'Data')).map((one) => [one.attributes.name, childText(one, 'value')]),
    ...data.flatMap((one) => descendantsNamed(one, 'SimpleData')).map((one) => [one.attributes.name, one.text]),
  ];
  return Object.fromEntries(entries.filter(([name, value]) => name && value));
}
