import type { Source } from '../../engine/positions';

/** From Okabe and Ito's palette, whose colours stay apart in every common kind of colour blindness. */
export const SOURCE_COLOURS: Record<Source, string> = {
  fused: '#0072b2',
  gps: '#009e73',
  odometer: '#e69f00',
  interpolated: '#56b4e9',
  off_road: '#cc79a7',
  none: '#8a8a8a',
};
export const SOURCE_ORDER = Object.keys(SOURCE_COLOURS) as Source[];
export const PUNCTUALITY_COLOURS = { early: '#cc79a7', on_time: '#2c7bb6', late: '#e66101' };
export const RAW_COLOUR = '#d55e00';
export const DOUBT_COLOUR = '#e7298a';
export const QUIET_COLOUR = '#8d99a5';
export const OUTLINE_COLOUR = '#323232';
/** Viridis, light to dark: ordered by lightness alone. */
export const RAMP = ['#fde725', '#5ec962', '#21918c', '#3b528b', '#440154'];
/** After ColorBrewer's red-yellow-blue, which is safe for colour-blind readers, with a middle that shows on white. */
export const POOR_TO_GOOD = ['#d7191c', '#f68b3c', '#e9c93f', '#74b9dc', '#2c7bb6'];

export interface Swatch {
  label: string;
  colour: string;
  /** A `dot` is for dense tracks, and a `disc` for places. */
  shape: 'dot' | 'cross' | 'disc' | 'square' | 'diamond' | 'line' | 'dashes';
  sizePx: number;
}

export interface ClassedStyle {
  kind: 'classes';
  field: string;
  /** Heads the legend, where the field's alias would name another unit. */
  title?: string;
  swatches: (Swatch & { from: number; to: number })[];
  noValue?: Swatch;
  /** Each line is drawn to this side of its road, so that both directions show. */
  side?: 'left' | 'right';
  /** Which values are drawn over the others. */
  onTop?: 'lowest' | 'highest';
}

/** One description serves the map's renderer and the panel's legend. */
export type Style =
  | { kind: 'plain'; swatches: [Swatch] }
  | { kind: 'values'; field: string; swatches: (Swatch & { value: string })[] }
  | ClassedStyle;
