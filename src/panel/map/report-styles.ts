import { quantile } from '../../engine/quantile';
import { columnNamed, type Layer } from '../../reports/layer';
import { drivingSideAt } from '../../reports/stops/driving-side';
import type { Text } from '../text/text';
import { UNITS } from '../text/units';
import { byClass } from './classes';
import { POOR_TO_GOOD, QUIET_COLOUR, type ClassedStyle, type Style } from './style';

const ROUND_STEPS = [1, 2, 3, 4, 5, 8, 10, 15, 20, 25, 30, 40];

function valuesOf(layer: Layer, field: string): number[] {
  return Array.from(columnNamed(layer, field) ?? [], (value) => Number(value ?? NaN)).filter(Number.isFinite);
}

/** Without a timetable there is no punctuality, and a stop shows how long vehicles stand there. */
export function stopPerformanceStyle(layer: Layer, text: Text): Style {
  if (valuesOf(layer, 'on_time_percent').length === 0) {
    const dwell = byClass(
      { field: 'mean_dwell_s', limits: [5, 15, 30, 60], format: text.duration, shape: 'disc' },
      text,
    );
    return { ...dwell, title: text.t('legendDwell'), onTop: 'highest' };
  }
  const format = (percent: number): string => text.percent(percent / 100);
  const look = { colours: POOR_TO_GOOD, sizesPx: [18, 17, 16, 15, 15] };
  return {
    ...byClass({ field: 'on_time_percent', limits: [40, 60, 75, 90], format, shape: 'disc', ...look }, text),
    title: text.t('legendOnTime'),
    noValue: { label: text.t('classNotJudged'), colour: QUIET_COLOUR, shape: 'dot', sizePx: 5 },
    onTop: 'lowest',
  };
}

/** The classes are round in the reader's unit, and centre on the median: a bus's would show nothing of a lorry. */
export function segmentSpeedStyle(layer: Layer, text: Text): Style {
  const field = 'p20_speed_mps';
  const unitMps = UNITS[text.units].speed.size;
  const median = quantile(valuesOf(layer, field), 0.5) / unitMps;
  const [step] = [...ROUND_STEPS].sort((a, b) => Math.abs(2.5 * a - median) - Math.abs(2.5 * b - median));
  const limits = [1, 2, 3, 4].map((count) => count * step * unitMps);
  const [lonDeg, latDeg] = (layer.geometry.kind === 'point' ? undefined : layer.geometry.paths[0]?.[0]) ?? [];
  const format = (speedMps: number): string => text.measure(speedMps, 'speed');
  return {
    ...byClass({ field, limits, format, shape: 'line', colours: POOR_TO_GOOD, sizesPx: [4, 4, 4, 4, 4] }, text),
    title: text.t('legendSpeed'),
    noValue: undefined,
    side: drivingSideAt(lonDeg, latDeg),
    onTop: 'lowest',
  };
}

export function haltStyle(text: Text): Style {
  const classes = { field: 'duration_s', limits: [30, 60, 180, 600], format: text.duration };
  const style = byClass({ ...classes, shape: 'disc', sizesPx: [5, 7, 10, 13, 17] }, text);
  return { ...style, title: text.t('legendHalt'), noValue: undefined, onTop: 'highest' };
}

/** A turn cuts a few metres off the end of a street that was served all the same. */
const WHOLE_PERCENT = 90;

export function coverageStyle(text: Text): Style {
  const shape = 'line';
  const swatches: ClassedStyle['swatches'] = [
    { from: 0, to: 0, label: text.t('classNotDriven'), colour: POOR_TO_GOOD[0], shape, sizePx: 1.25 },
    { from: 0, to: WHOLE_PERCENT, label: text.t('classPartDriven'), colour: POOR_TO_GOOD[3], shape, sizePx: 3 },
    {
      ...{ from: WHOLE_PERCENT, to: Number.MAX_SAFE_INTEGER, colour: POOR_TO_GOOD[4], shape, sizePx: 3 },
      label: text.t('classOver', { value: text.percent(WHOLE_PERCENT / 100) }),
    },
  ];
  const noValue = { label: text.t('classInDoubt'), colour: QUIET_COLOUR, shape, sizePx: 3 } as const;
  return {
    kind: 'classes',
    field: 'driven_percent',
    title: text.t('legendDriven'),
    swatches,
    noValue,
    onTop: 'highest',
  };
}

export function deviationStyle(text: Text): Style {
  const shape = 'line';
  const swatches = [
    { from: 0, to: 0, label: text.t('classDetour'), colour: POOR_TO_GOOD[1], shape, sizePx: 4 } as const,
    { from: 0, to: 1, label: text.t('classOutdated'), colour: POOR_TO_GOOD[0], shape, sizePx: 6 } as const,
  ];
  return { kind: 'classes', field: 'line_outdated', title: text.t('layer_deviations'), swatches, onTop: 'highest' };
}
