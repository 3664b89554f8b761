import { boundsOf, boundsOverlap, padBounds, type Bounds } from '../../engine/geodesy/bounds';
import { toWgs84, type Crs } from '../../formats/crs/crs';
import type { Envelope, Feature } from '../../services/rest-types';

/** In these an envelope's corners are also its extremes in longitude and latitude. */
const UPRIGHT: Crs[] = [4326, 3857, 102100];
const knownBounds = new WeakMap<Feature, Bounds | undefined>();

function boundsOfFeature(feature: Feature): Bounds | undefined {
  if (!knownBounds.has(feature)) {
    const { paths, x = NaN, y = NaN } = feature.geometry ?? {};
    const vertices = paths?.flat() ?? [[x, y]];
    const axis = (index: number): number[] => vertices.map((vertex) => Number(vertex[index]));
    knownBounds.set(feature, boundsOf(axis(0), axis(1)));
  }
  return knownBounds.get(feature);
}

/** Koop has no spatial index, so on a city's streets it is given only those that might touch the envelope. */
export async function featuresNear(features: Feature[], envelope: Envelope, crs: Crs): Promise<Feature[]> {
  if (!UPRIGHT.includes(crs) || !(envelope.xmin <= envelope.xmax)) return features;
  const toLonLat = await toWgs84(crs);
  const [westDeg, southDeg] = toLonLat(envelope.xmin, envelope.ymin);
  const [eastDeg, northDeg] = toLonLat(envelope.xmax, envelope.ymax);
  if (!(westDeg <= eastDeg)) return features;
  const box = padBounds({ westDeg, southDeg, eastDeg, northDeg }, 1);
  return features.filter((feature) => {
    const bounds = boundsOfFeature(feature);
    return bounds && boundsOverlap(bounds, box);
  });
}
