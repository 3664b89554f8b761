import React from 'react';
import type { Layer } from '../../reports/layer';
import { MOST_ROWS_DRAWN } from '../map/result-layers';
import { styleOf } from '../map/styles';
import { Swatch } from '../map/swatch';
import { useWatched } from '../map/use-watched';
import type { ResultLayer } from '../props';
import { useText } from '../text/text';
import { Checkbox, Label } from '../ui/calcite';
import { Section } from '../ui/section';
import { Legend } from './legend';

function LayerRow({ id, layer, data }: ResultLayer): React.ReactElement {
  const text = useText();
  const visible = useWatched(() => layer.visible, [layer]);
  const style = React.useMemo(() => styleOf(data, text), [data, text]);
  const title = text.t(`layer_${id}`);
  return (
    <div className="ommgps-field">
      <div className="ommgps-spread">
        <Label layout="inline">
          <Checkbox
            label={title}
            checked={visible}
            testId={`show-${id}`}
            on={{ calciteCheckboxChange: ({ checked }) => (layer.visible = checked) }}
          />
          {title}
        </Label>
        <span className="ommgps-hint">{text.number(data.rowCount)}</span>
      </div>
      <div className="ommgps-indented">
        <p className="ommgps-hint ommgps-key">
          {style.kind === 'plain' && visible && <Swatch {...style.swatches[0]} />}
          {text.t(`layerHelp_${id}`)}
        </p>
        {style.kind !== 'plain' && visible && <Legend style={style} data={data} />}
      </div>
    </div>
  );
}

/** Switches and legends, since the app may have neither. */
export function LayerList({ onMap, all }: { onMap: ResultLayer[]; all: Layer[] }): React.ReactElement {
  const { t, list } = useText();
  const tooLarge = all.filter(({ rowCount }) => rowCount > MOST_ROWS_DRAWN).map(({ spec }) => t(`layer_${spec.id}`));
  return (
    <Section
      heading={t('layersHeading')}
      description={t('layersSummary', { count: onMap.length })}
      icon="layers"
      startOpen={tooLarge.length > 0}
      testId="layers"
    >
      {tooLarge.length > 0 && (
        <p className="ommgps-strong">{t('tooLargeToDraw', { names: list(tooLarge), most: MOST_ROWS_DRAWN })}</p>
      )}
      {[...onMap].reverse().map((one) => (
        <LayerRow key={one.id} {...one} />
      ))}
    </Section>
  );
}
