import Graphic from '@arcgis/core/Graphic';
import React from 'react';
import type { View } from '../props';

/** Lays a broad, translucent band of this colour over some lines, each a list of longitudes and latitudes. */
export function useHalo(view: View | undefined, paths: number[][][], colour: string): void {
  React.useEffect(() => {
    if (!view || paths.length === 0) return undefined;
    const graphic = Graphic.fromJSON({ geometry: { paths, spatialReference: { wkid: 4326 } } });
    const symbol = { type: 'simple-line', color: `${colour}66`, width: '16px', cap: 'round', join: 'round' };
    graphic.symbol = symbol as unknown as Graphic['symbol'];
    view.graphics.add(graphic);
    return () => void view.graphics?.remove(graphic);
  }, [view, paths, colour]);
}
