import { columnNamed, type Layer, type LayerId } from '../../reports/layer';
import type { Text } from '../text/text';
import { UNITS } from '../text/units';
import { byClass } from './classes';
import { coverageStyle, deviationStyle, haltStyle, segmentSpeedStyle, stopPerformanceStyle } from './report-styles';
import { QUIET_COLOUR, RAW_COLOUR, SOURCE_COLOURS, SOURCE_ORDER, type Style, type Swatch } from './style';

function bySource(layer: Layer, text: Text): Style {
  const present = new Set<unknown>(columnNamed(layer, 'source'));
  const swatches = SOURCE_ORDER.filter((source) => present.has(source)).map((value) => {
    const line = value === 'interpolated' || value === 'off_road' ? 'dashes' : 'line';
    const [shape, sizePx] = layer.spec.geometry === 'point' ? (['dot', 7] as const) : ([line, 4] as const);
    return { value, label: text.t(`source_${value}`), colour: SOURCE_COLOURS[value], shape, sizePx };
  });
  return { kind: 'values', field: 'source', swatches };
}

export function styleOf(layer: Layer, text: Text): Style {
  const plain = (colour: string, shape: Swatch['shape'], sizePx: number): Style => ({
    kind: 'plain',
    swatches: [{ label: text.t(`layer_${layer.spec.id}`), colour, shape, sizePx }],
  });
  function byLength(field: string, limitsM: number[], shape: Swatch['shape']): Style {
    // Three feet to the metre keeps the limits round.
    const limits = limitsM.map((metres) => (text.units === 'us' ? 3 * metres * UNITS.us.short.size : metres));
    const style = byClass({ field, limits, format: (metres) => text.measure(metres, 'short'), shape }, text);
    return { ...style, title: text.t(`layer_${layer.spec.id}`) };
  }
  const styles: Record<LayerId, () => Style> = {
    positions: () => bySource(layer, text),
    track_lines: () => bySource(layer, text),
    raw_fixes: () => plain(RAW_COLOUR, 'cross', 6),
    trips: () => plain(QUIET_COLOUR, 'line', 2.5),
    path: () => plain(SOURCE_COLOURS.gps, 'line', 7),
    beacon_errors: () => byLength('error_m', [2, 5, 10, 20], 'diamond'),
    stop_times: () =>
      byClass({ field: 'dwell_s', limits: [5, 15, 30, 60], format: text.duration, shape: 'square' }, text),
    gps_quality: () => byLength('mean_offset_m', [5, 10, 25, 50], 'line'),
    stop_performance: () => stopPerformanceStyle(layer, text),
    segment_speeds: () => segmentSpeedStyle(layer, text),
    halts: () => haltStyle(text),
    coverage: () => coverageStyle(text),
    deviations: () => deviationStyle(text),
  };
  return styles[layer.spec.id]();
}
