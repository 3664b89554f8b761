import type { FeatureLayerProperties } from '@arcgis/core/layers/FeatureLayer';
import { OUTLINE_COLOUR, type Style, type Swatch } from './style';

const MARKERS = { dot: 'circle', disc: 'circle', cross: 'x', square: 'square', diamond: 'diamond' } as const;
const POINTS_A_PX = 0.75;

function symbolOf({ colour, shape, sizePx }: Swatch): object {
  const size = `${sizePx}px`;
  if (shape === 'line' || shape === 'dashes') {
    return {
      type: 'simple-line',
      color: colour,
      width: size,
      style: shape === 'line' ? 'solid' : 'short-dot',
      join: 'round',
    };
  }
  // Outlines would blot out a dense track, so only the sparse markers have one.
  const outlines = { dot: null, cross: { color: colour, width: '1px' } };
  const outline = shape === 'dot' || shape === 'cross' ? outlines[shape] : { color: OUTLINE_COLOUR, width: '1px' };
  return { type: 'simple-marker', style: MARKERS[shape], color: colour, size, outline };
}

/** Only Esri's cartographic symbols can be offset. They are measured in points, and positive is to the left. */
function besideRoad({ colour, sizePx }: Swatch, side: 'left' | 'right'): object {
  const width = sizePx * POINTS_A_PX;
  const offset = (side === 'left' ? 0.6 : -0.6) * width;
  const color = [...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)), 255];
  const effects = [{ type: 'CIMGeometricEffectOffset', method: 'Rounded', offset, option: 'Fast' }];
  const stroke = { type: 'CIMSolidStroke', enable: true, capStyle: 'Butt', joinStyle: 'Round', width, color, effects };
  return {
    type: 'cim',
    data: { type: 'CIMSymbolReference', symbol: { type: 'CIMLineSymbol', symbolLayers: [stroke] } },
  };
}

/** Dense markers shrink as the map zooms out, so that they do not bury the line. */
function sizeByScale({ shape, sizePx }: Swatch): object[] {
  if (shape !== 'dot' && shape !== 'cross') return [];
  const stops = [
    { value: 1000, size: `${sizePx * 1.3}px` },
    { value: 5000, size: `${sizePx * 0.8}px` },
    { value: 40_000, size: `${sizePx * 0.45}px` },
  ];
  return [{ type: 'size', valueExpression: '$view.scale', stops }];
}

function ofKind(style: Style, title: string, isFlat: boolean): object {
  const side = isFlat && style.kind === 'classes' && style.side;
  const symbol = (swatch: Swatch): object => (side ? besideRoad(swatch, side) : symbolOf(swatch));
  const labelled = (swatch: Swatch): object => ({ label: swatch.label, symbol: symbol(swatch) });
  if (style.kind === 'plain') return { type: 'simple', symbol: symbolOf(style.swatches[0]) };
  const common = { field: style.field, legendOptions: { title } };
  if (style.kind === 'values') {
    const uniqueValueInfos = style.swatches.map((swatch) => ({ value: swatch.value, ...labelled(swatch) }));
    return { type: 'unique-value', ...common, uniqueValueInfos };
  }
  return {
    type: 'class-breaks',
    ...common,
    classBreakInfos: style.swatches.map((swatch) => ({
      minValue: swatch.from,
      maxValue: swatch.to,
      ...labelled(swatch),
    })),
    ...(style.noValue && { defaultSymbol: symbol(style.noValue), defaultLabel: style.noValue.label }),
  };
}

/** `title` heads the legend. A scene, which is not flat, cannot offset a line. */
export function rendererOf(style: Style, title: string, isFlat: boolean): FeatureLayerProperties['renderer'] {
  const visualVariables = style.swatches.slice(0, 1).flatMap(sizeByScale);
  return { ...ofKind(style, title, isFlat), visualVariables } as FeatureLayerProperties['renderer'];
}
