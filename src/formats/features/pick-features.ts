import { OmmgpsError } from '../../engine/errors';
import type { LineFeature, LonLatDeg, PointFeature } from '../../engine/features';
import { msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { SourceFeature, SourceLayer } from './source-layer';

const hasLines = (feature: SourceFeature): boolean => feature.lines.length > 0;
const hasPoints = (feature: SourceFeature): boolean => feature.points.length > 0;

function refusePolygons(features: SourceFeature[], file: string, remedy: Message): void {
  if (features.some((feature) => feature.hasPolygon)) {
    throw new OmmgpsError(
      'unsupported',
      msg`The layer holds polygons, whose outlines are not roads or stops.`,
      remedy,
      {
        file,
      },
    );
  }
}

/** The lines of layers that are already in WGS 84. Throws when they hold only another kind of geometry. */
export function lineFeatures(layers: SourceLayer[], file: string, notify: Notify): LineFeature[] {
  const all = layers.flatMap((layer) => layer.features);
  if (!all.some(hasLines)) {
    refusePolygons(
      all,
      file,
      msg`Give the centre-lines. If the outline itself is the route, run Polygon To Line first.`,
    );
    if (all.some(hasPoints)) {
      const remedy = msg`Give a line layer, or join the points with Points To Line first.`;
      throw new OmmgpsError('unsupported', msg`The layer holds points, and lines are needed here.`, remedy, { file });
    }
  }

  const features: LineFeature[] = [];
  let [skipped, badVertices] = [0, 0];
  for (const feature of all) {
    const cleaned = feature.lines.map(withoutBadVertices);
    cleaned.forEach((part, i) => (badVertices += (feature.lines[i].length - part.length) / 2));
    const parts = cleaned.filter((part) => part.length >= 4);
    if (parts.length > 0) features.push({ parts, properties: feature.properties });
    else if (!hasPoints(feature)) skipped++;
  }
  if (badVertices > 0) {
    notify(
      notice('warning', 'vertices-skipped', msg`Vertices left out for lack of a valid position: ${badVertices}.`, {
        file,
      }),
    );
  }
  if (skipped > 0 && features.length > 0) {
    notify(
      notice('warning', 'features-skipped', msg`Features left out because they are not lines: ${skipped}.`, { file }),
    );
  }
  return features;
}

function withoutBadVertices(part: LonLatDeg): LonLatDeg {
  return part.some(Number.isNaN) ? part.filter((value) => !Number.isNaN(value)) : part;
}

/** The points of layers that are already in WGS 84. A multipoint gives one each; a feature without geometry gives NaN. */
export function pointFeatures(layers: SourceLayer[], file: string, notify: Notify): PointFeature[] {
  const all = layers.flatMap((layer) => layer.features);
  if (!all.some(hasPoints)) {
    refusePolygons(all, file, msg`Give a point layer, or run Feature To Point first.`);
    if (all.some(hasLines)) {
      throw new OmmgpsError(
        'unsupported',
        msg`The layer holds lines, and points are needed here.`,
        msg`Give a point layer.`,
        { file },
      );
    }
  }

  const features: PointFeature[] = [];
  let skipped = 0;
  for (const feature of all) {
    const { points, properties } = feature;
    for (let i = 0; i < points.length; i += 2) features.push({ lonDeg: points[i], latDeg: points[i + 1], properties });
    if (hasPoints(feature)) continue;
    if (hasLines(feature) || feature.hasPolygon) skipped++;
    else features.push({ lonDeg: NaN, latDeg: NaN, properties });
  }
  if (skipped > 0) {
    notify(
      notice('info', 'features-skipped', msg`Features left out because they are not points: ${skipped}.`, { file }),
    );
  }
  return features;
}
