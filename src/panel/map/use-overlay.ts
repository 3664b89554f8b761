import Graphic from '@arcgis/core/Graphic';
import GraphicsLayer from '@arcgis/core/layers/GraphicsLayer';
import React from 'react';
import type { View } from '../props';
import { RESULT_ID_PREFIX } from './catalogue';

export interface OverlayStyle {
  colour: string;
  widthPx: number;
  /** Of the whole, so that lines on one another get no darker. */
  opacity: number;
}

function graphicsOf(paths: number[][][], { colour, widthPx }: OverlayStyle): Graphic[] {
  const size = `${widthPx}px`;
  const parts = [
    [{ paths: paths.filter(({ length }) => length > 1) }, { type: 'simple-line', width: size, cap: 'round' }],
    [{ points: paths.filter(({ length }) => length === 1).flat() }, { type: 'simple-marker', size, outline: null }],
  ];
  return parts.map(([geometry, symbol]) => {
    const graphic = Graphic.fromJSON({ geometry: { ...geometry, spatialReference: { wkid: 4326 } } });
    graphic.symbol = { ...symbol, color: colour } as unknown as Graphic['symbol'];
    return graphic;
  });
}

/**
 * Draws lines that are no layer of the result, each a list of longitudes and latitudes. They lie just under the layer `above`, or
 * else under everything. A line of one place is a dot.
 */
export function useOverlay(view: View | undefined, paths: number[][][], style: OverlayStyle, above?: object): void {
  React.useEffect(() => {
    const map = view?.map;
    if (!map || paths.length === 0) return undefined;
    const layer = new GraphicsLayer({
      id: `${RESULT_ID_PREFIX}overlay-${Math.random().toString(36).slice(2, 10)}`,
      title: 'OMMGPS',
      graphics: graphicsOf(paths, style),
      opacity: style.opacity,
      listMode: 'hide',
      elevationInfo: { mode: 'on-the-ground' },
    });
    // A result's layers reach the map some time after they are made, and then come on top.
    const at = above ? map.layers.findIndex((one) => one === above) : 0;
    map.add(layer, at < 0 ? undefined : at);
    return () => {
      if (!map.destroyed) map.remove(layer);
      layer.destroy();
    };
  }, [view, paths, style, above]);
}
