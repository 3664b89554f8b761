import React from 'react';
import { columnNamed, type Layer } from '../../reports/layer';
import type { Style } from '../map/style';
import { Swatch } from '../map/swatch';

export function Legend({ style, data }: { style: Style; data: Layer }): React.ReactElement {
  const swatches = React.useMemo(() => {
    if (style.kind !== 'classes' || !style.noValue) return style.swatches;
    const lacksValues = columnNamed(data, style.field)?.some((value) => value === null || Number.isNaN(value));
    return lacksValues ? [...style.swatches, style.noValue] : style.swatches;
  }, [style, data]);
  return (
    <ul className="ommgps-legend">
      {swatches.map((swatch) => (
        <li key={swatch.label} className="ommgps-key">
          <Swatch {...swatch} />
          {swatch.label}
        </li>
      ))}
    </ul>
  );
}
