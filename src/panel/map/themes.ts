import type { LayerId } from '../../reports/layer';

/** The layers that answer one question together. The last is the one with the legend. */
export const THEMES = {
  stops: ['trips', 'stop_performance'],
  speeds: ['segment_speeds'],
  streets: ['coverage'],
  halts: ['trips', 'halts'],
  deviations: ['trips', 'deviations'],
  positions: ['raw_fixes', 'beacon_errors', 'positions', 'track_lines'],
} satisfies Record<string, LayerId[]>;

export type Theme = keyof typeof THEMES;

export function mainLayerOf(theme: Theme): LayerId {
  return THEMES[theme][THEMES[theme].length - 1];
}
