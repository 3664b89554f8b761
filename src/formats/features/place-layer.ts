import { wrapDeg } from '../../engine/geodesy/distance';
import { countOf, msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { chooseProjection, fitsDegrees } from '../crs/choose-projection';
import type { ReadOptions } from '../read-options';
import type { SourceLayer } from './source-layer';

type Coordinates = Float64Array | number[];

function coordinateLists({ features }: SourceLayer): Coordinates[] {
  return features.flatMap((feature): Coordinates[] => [...feature.lines, feature.points]);
}

/** An example that cannot be degrees, when most of the layer cannot. A few stray vertices prove nothing. */
function exampleBeyondDegrees(lists: Coordinates[]): [number, number] | undefined {
  let example: [number, number] | undefined;
  let balance = 0;
  for (const xy of lists) {
    for (let i = 0; i < xy.length; i += 2) {
      if (!Number.isFinite(xy[i] + xy[i + 1])) continue;
      const fits = fitsDegrees(xy[i], xy[i + 1]);
      balance += fits ? -1 : 1;
      if (!fits) example ??= [xy[i], xy[i + 1]];
    }
  }
  return balance >= 0 ? example : undefined;
}

/** Turns a layer's coordinates into WGS 84, in place. A vertex that cannot be placed becomes NaN. */
export async function placeLayer(layer: SourceLayer, options: ReadOptions, notify: Notify): Promise<SourceLayer> {
  if (layer.isCutOff) {
    const text = msg`This is one page of a query: the service stopped after ${countOf(layer.features.length, 'feature')}, and has more. Unless the other pages are given too, give the layer’s URL instead.`;
    notify(notice('warning', 'features-cut-off', text, { file: layer.name }));
  }
  const lists = coordinateLists(layer);
  const isPlace = (xy: Coordinates): boolean => xy.some(Number.isFinite);
  // Without coordinates there is nothing to judge the CRS by.
  const { toWgs84 } = await chooseProjection(
    lists.some(isPlace) ? layer : { name: layer.name },
    exampleBeyondDegrees(lists),
    options,
    notify,
  );
  for (const xy of lists) {
    for (let i = 0; i < xy.length; i += 2) {
      const [lonDeg, latDeg] = toWgs84(xy[i], xy[i + 1]);
      const placed = fitsDegrees(lonDeg, latDeg);
      xy[i] = placed ? wrapDeg(lonDeg) : NaN;
      xy[i + 1] = placed ? latDeg : NaN;
    }
  }
  return layer;
}
