import type { Cell, Properties } from '../../engine/features';
import { msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { SourceFeature, SourceLayer } from './source-layer';
import { RowCollector, type Rows } from '../table/rows';

/** The properties in which converters keep a line's times, one a vertex. */
export const VERTEX_TIMES = /^(coordTimes|coordinateProperties|times|timestamps)$/i;

function vertexCount({ lines }: SourceFeature): number {
  return lines.reduce((count, line) => count + line.length / 2, 0);
}

function lineRows({ name, features }: SourceLayer, format: string, timesOf: (Cell[] | undefined)[]): Rows {
  const collector = new RowCollector(name, format);
  features.forEach((feature, f) => {
    if (feature.lines.length === 0) return;
    const { properties } = feature;
    // A time of the whole line would be mistaken for the time of each vertex.
    const shared: Properties = Object.fromEntries(
      Object.entries(properties).filter(([key]) => key !== 'time' && !VERTEX_TIMES.test(key)),
    );
    collector.startPart(properties.name ?? properties.Name ?? properties.id);
    let vertex = 0;
    for (const line of feature.lines) {
      for (let i = 0; i < line.length; i += 2) {
        collector.add(timesOf[f] ? { time: timesOf[f][vertex++] ?? null, ...shared } : shared, line[i], line[i + 1]);
      }
    }
  });
  // A line's own speed or length says nothing about any one vertex.
  return collector.finishWithTimes({ columns: { odometer: '', speed: '', heading: '' } });
}

/**
 * A layer that is already in WGS 84: a row for each point, or a trip for each line.
 * `timesOf` gives each feature's vertex times, where it has them.
 */
export function layerRows(
  layer: SourceLayer,
  format: string,
  notify: Notify,
  timesOf: (Cell[] | undefined)[] = [],
): Rows {
  const lines = layer.features.filter((feature) => feature.lines.length > 0);
  const others = layer.features.filter((feature) => feature.lines.length === 0);
  // Exports often draw a track twice: as its points, and as a line through them. Or they mark a line's two ends.
  const vertices = lines.reduce((count, line) => count + vertexCount(line), 0);
  const useLines = lines.length > 0 && (timesOf.some(Boolean) || others.length < Math.max(3, vertices / 2));
  if (lines.length > 0 && others.length > 0) {
    const message = msg`The file holds both lines and points, and the ${useLines ? msg`lines` : msg`points`} were read as the track.`;
    notify(notice('info', 'mixed-geometry', message, { file: layer.name }));
  }
  if (useLines) return lineRows(layer, format, timesOf);

  const collector = new RowCollector(layer.name, format);
  for (const { points, properties } of others) {
    if (points.length === 0) collector.add(properties);
    for (let i = 0; i < points.length; i += 2) collector.add(properties, points[i], points[i + 1]);
  }
  return collector.finish();
}
