import React from 'react';
import { toErrorRecord } from '../engine/errors';
import { migrateConfig, type PanelConfig } from '../panel/config';
import { Notice } from '../panel/ui/calcite';

interface WithConfigProps {
  saved: unknown;
  children: (config: PanelConfig) => React.ReactNode;
}

/** Brings the saved configuration up to date, or says why it cannot be used and leaves it untouched. */
export function WithConfig({ saved, children }: WithConfigProps): React.ReactNode {
  const outcome = React.useMemo(() => {
    try {
      return { config: migrateConfig(saved) };
    } catch (error) {
      return { error: toErrorRecord(error) };
    }
  }, [saved]);
  if (outcome.config) return children(outcome.config);
  return (
    <Notice open kind="danger" icon>
      <div slot="title">{outcome.error.problem}</div>
      <div slot="message">{outcome.error.remedy}</div>
    </Notice>
  );
}
