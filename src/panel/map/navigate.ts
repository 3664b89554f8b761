import Extent from '@arcgis/core/geometry/Extent';
import Point from '@arcgis/core/geometry/Point';
import Graphic from '@arcgis/core/Graphic';
import React from 'react';
import { boundsOf, padBounds } from '../../engine/geodesy/bounds';
import type { View } from '../props';

const LEAST_MARGIN_M = 60;

/** A move that the analyst interrupts is no failure. */
function goTo(view: View, target: Extent | Point): void {
  view
    .when()
    .then(() => view.goTo(target))
    .catch(() => undefined);
}

export function zoomTo(
  view: View | undefined,
  lonDeg: ArrayLike<number>,
  latDeg: ArrayLike<number>,
  marginM = LEAST_MARGIN_M,
): void {
  const bounds = boundsOf(lonDeg, latDeg);
  if (!view || !bounds) return;
  const { westDeg, southDeg, eastDeg, northDeg } = padBounds(bounds, marginM);
  goTo(view, new Extent({ xmin: westDeg, ymin: southDeg, xmax: eastDeg, ymax: northDeg }).expand(1.15));
}

function isInView(view: View, point: Point): boolean {
  const at = view.ready ? view.toScreen(point) : undefined;
  return Boolean(at && at.x >= 0 && at.y >= 0 && at.x <= view.width && at.y <= view.height);
}

function ring(colour: string, widthPx: number): Graphic['symbol'] {
  const outline = { color: colour, width: `${widthPx}px` };
  return { type: 'simple-marker', size: '20px', color: [0, 0, 0, 0], outline } as unknown as Graphic['symbol'];
}

/** Rings a place on the map, black on white so that it shows on any basemap. NaN takes the ring away. */
export function useMarker(view: View | undefined, lonDeg: number, latDeg: number, follow: boolean): void {
  React.useEffect(() => {
    if (!view || Number.isNaN(lonDeg + latDeg)) return undefined;
    const geometry = new Point({ longitude: lonDeg, latitude: latDeg });
    const rings = [ring('#ffffff', 6), ring('#151515', 2.5)].map((symbol) => new Graphic({ geometry, symbol }));
    view.graphics.addMany(rings);
    if (follow && !isInView(view, geometry)) goTo(view, geometry);
    return () => void view.graphics?.removeMany(rings);
  }, [view, lonDeg, latDeg, follow]);
}
