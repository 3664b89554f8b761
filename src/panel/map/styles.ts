import type { Source } from '../../engine/positions';
import { columnNamed, type Layer, type LayerId } from '../../reports/layer';
import type { Text } from '../text/text';

/** From Okabe and Ito's palette, whose colours stay apart in every common kind of colour blindness. */
export const SOURCE_COLOURS: Record<Source, string> = {
  fused: '#0072b2',
  gps: '#009e73',
  odometer: '#e69f00',
  interpolated: '#56b4e9',
  off_road: '#cc79a7',
  none: '#8a8a8a',
};
export const RAW_COLOUR = '#d55e00';
export const OUTLINE_COLOUR = '#323232';
/** Viridis, light to dark: ordered by lightness alone. */
export const RAMP = ['#fde725', '#5ec962', '#21918c', '#3b528b', '#440154'];

export const SOURCE_ORDER = Object.keys(SOURCE_COLOURS) as Source[];

export interface Swatch {
  label: string;
  colour: string;
  shape: 'dot' | 'cross' | 'square' | 'diamond' | 'line' | 'dashes';
  sizePx: number;
}

/** One description serves the map's renderer and the panel's legend. */
export type Style =
  | { kind: 'plain'; swatches: [Swatch] }
  | { kind: 'values'; field: string; swatches: (Swatch & { value: string })[] }
  | { kind: 'classes'; field: string; swatches: (Swatch & { from: number; to: number })[]; noValue: Swatch };

function bySource(layer: Layer, text: Text): Style {
  const present = new Set<unknown>(columnNamed(layer, 'source'));
  const swatches = SOURCE_ORDER.filter((source) => present.has(source)).map((value) => {
    const line = value === 'interpolated' || value === 'off_road' ? 'dashes' : 'line';
    const [shape, sizePx] = layer.spec.geometry === 'point' ? (['dot', 7] as const) : ([line, 4] as const);
    return { value, label: text.t(`source_${value}`), colour: SOURCE_COLOURS[value], shape, sizePx };
  });
  return { kind: 'values', field: 'source', swatches };
}

function byClass(
  field: string,
  limits: number[],
  unit: 'metres' | 'seconds',
  shape: Swatch['shape'],
  text: Text,
): Style {
  const amount = (value: number): string => text.t(unit, { value: text.number(value) });
  const leastPx = shape === 'line' ? 4 : 10;
  const swatches = [0, ...limits].map((from, i) => {
    const to = limits[i] ?? Number.MAX_SAFE_INTEGER;
    const label =
      i < limits.length ? text.t('classUpTo', { value: amount(to) }) : text.t('classOver', { value: amount(from) });
    return { from, to, label, colour: RAMP[i], shape, sizePx: leastPx * (1 + i / 5) };
  });
  const noValue = { label: text.t('classNoValue'), colour: SOURCE_COLOURS.none, shape, sizePx: leastPx };
  return { kind: 'classes', field, swatches, noValue };
}

export function styleOf(layer: Layer, text: Text): Style {
  const plain = (colour: string, shape: Swatch['shape'], sizePx: number): Style => ({
    kind: 'plain',
    swatches: [{ label: text.t(`layer_${layer.spec.id}`), colour, shape, sizePx }],
  });
  const styles: Record<LayerId, () => Style> = {
    positions: () => bySource(layer, text),
    track_lines: () => bySource(layer, text),
    raw_fixes: () => plain(RAW_COLOUR, 'cross', 6),
    trips: () => plain(SOURCE_COLOURS.fused, 'line', 3),
    path: () => plain(SOURCE_COLOURS.gps, 'line', 7),
    beacon_errors: () => byClass('error_m', [2, 5, 10, 20], 'metres', 'diamond', text),
    stop_times: () => byClass('dwell_s', [5, 15, 30, 60], 'seconds', 'square', text),
    gps_quality: () => byClass('mean_offset_m', [5, 10, 25, 50], 'metres', 'line', text),
    stop_performance: () => byClass('median_delay_s', [60, 180, 300, 600], 'seconds', 'dot', text),
    segment_speeds: () => byClass('halted_s', [5, 15, 30, 60], 'seconds', 'line', text),
    halts: () => byClass('duration_s', [30, 60, 180, 600], 'seconds', 'dot', text),
    coverage: () => plain(SOURCE_COLOURS.none, 'line', 2),
    deviations: () => plain(SOURCE_COLOURS.off_road, 'dashes', 4),
  };
  return styles[layer.spec.id]();
}
