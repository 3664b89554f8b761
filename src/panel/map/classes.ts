import type { Text } from '../text/text';
import { RAMP, SOURCE_COLOURS, type ClassedStyle, type Swatch } from './style';

interface Classes {
  field: string;
  /** The upper limit of each class but the last. */
  limits: number[];
  format(limit: number): string;
  shape: Swatch['shape'];
  colours?: string[];
  sizesPx?: number[];
}

/** Unless told otherwise, symbols grow and darken with the value. */
export function byClass({ field, limits, format, shape, colours = RAMP, sizesPx }: Classes, text: Text): ClassedStyle {
  const leastPx = shape === 'line' ? 4 : 10;
  const swatches = [0, ...limits].map((from, i) => {
    const to = limits[i] ?? Number.MAX_SAFE_INTEGER;
    const label =
      i < limits.length ? text.t('classUpTo', { value: format(to) }) : text.t('classOver', { value: format(from) });
    return { from, to, label, colour: colours[i], shape, sizePx: sizesPx?.[i] ?? leastPx * (1 + i / 5) };
  });
  const noValue = { label: text.t('classNoValue'), colour: SOURCE_COLOURS.none, shape, sizePx: leastPx };
  return { kind: 'classes', field, swatches, noValue };
}
