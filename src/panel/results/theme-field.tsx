import React from 'react';
import type { Layer } from '../../reports/layer';
import { styleOf } from '../map/styles';
import { mainLayerOf, THEMES, type Theme } from '../map/themes';
import { useText } from '../text/text';
import { BareSelect } from '../ui/fields';
import { Legend } from './legend';
import type { Explorer } from './use-explorer';

/** Chooses the question that the map answers, and gives its legend. */
export function ThemeField({ explorer, hasLegend }: { explorer: Explorer; hasLegend: boolean }): React.ReactNode {
  const text = useText();
  const { layers, theme, setTheme } = explorer;
  const dataOf = (one: Theme): Layer | undefined => layers.find(({ id }) => id === mainLayerOf(one))?.data;
  const themes = (Object.keys(THEMES) as Theme[]).filter((one) => one === theme || dataOf(one));
  const data = dataOf(theme);
  const style = React.useMemo(() => data && styleOf(data, text), [data, text]);
  if (layers.length === 0 || themes.length < 2) return null;
  return (
    <div className="ommgps-field" data-testid="map-legend">
      <div className="ommgps-beside">
        <span>{text.t('themeLabel')}</span>
        <BareSelect
          label={text.t('themeLabel')}
          scale="s"
          value={theme}
          choices={themes.map((value) => ({ value, label: text.t(`theme_${value}`) }))}
          onChange={setTheme}
          testId="theme"
        />
      </div>
      {hasLegend && style?.kind === 'classes' && <p className="ommgps-hint">{style.title}</p>}
      {hasLegend && data && style && <Legend style={style} data={data} />}
    </div>
  );
}
