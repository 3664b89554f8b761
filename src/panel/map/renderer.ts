import type { FeatureLayerProperties } from '@arcgis/core/layers/FeatureLayer';
import { OUTLINE_COLOUR, type Style, type Swatch } from './styles';

const MARKERS = { dot: 'circle', cross: 'x', square: 'square', diamond: 'diamond' } as const;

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

function ofKind(style: Style, title: string): object {
  const labelled = (swatch: Swatch): object => ({ label: swatch.label, symbol: symbolOf(swatch) });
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
    defaultSymbol: symbolOf(style.noValue),
    defaultLabel: style.noValue.label,
  };
}

/** `title` heads the legend. */
export function rendererOf(style: Style, title: string): FeatureLayerProperties['renderer'] {
  const visualVariables = style.swatches.slice(0, 1).flatMap(sizeByScale);
  return { ...ofKind(style, title), visualVariables } as FeatureLayerProperties['renderer'];
}
