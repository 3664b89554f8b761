import React from 'react';
import { MESSAGES } from './messages';
import type { PanelProps } from './props';

export type { PanelProps, ResultLayer } from './props';

export function Panel({ translate }: PanelProps): React.ReactElement {
  const label = translate?.('panelLabel', MESSAGES.panelLabel, {}) ?? MESSAGES.panelLabel;
  return <section className="ommgps" aria-label={label} />;
}
