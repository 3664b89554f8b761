import type { Properties } from '../../engine/features';
import { coordinate } from '../features/source-layer';
import { childText, descendantsNamed, type XmlElement } from '../text/xml';
import { RowCollector, type Rows } from '../table/rows';
import type { Reader } from './reader';
import { addLeaves, xmlRoot } from './xml-source';

/** Garmin's Training Center XML. Each activity or course is a trip, across its laps. */
function tcxRows(root: XmlElement, name: string): Rows {
  const collector = new RowCollector(name, 'TCX');
  for (const part of [...descendantsNamed(root, 'Activity'), ...descendantsNamed(root, 'Course')]) {
    collector.startPart(childText(part, 'Name'));
    for (const point of descendantsNamed(part, 'Trackpoint')) {
      const leaves = addLeaves(Object.create(null) as Properties, point, false);
      const { Time: time = null, LongitudeDegrees, LatitudeDegrees, ...rest } = leaves;
      collector.add({ time, ...rest }, coordinate(LongitudeDegrees), coordinate(LatitudeDegrees), point.line);
    }
  }
  return collector.finishWithTimes({ speedUnit: 'm/s' });
}

export const reader: Reader = { rows: async (source) => tcxRows(await xmlRoot(source), source.file.name) };
