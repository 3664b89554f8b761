import type { JimuMapView } from 'jimu-arcgis';
import React from 'react';
import { LAYER_SPECS } from '../../reports/specs';
import type { PanelConfig } from '../../panel/config';
import { useCatalogue } from '../../panel/map/catalogue';
import { SettingsForm } from '../../panel/match/settings-form';
import { useText } from '../../panel/text/text';
import { Section } from '../../panel/ui/section';
import { DefaultLayers } from './default-layers';
import { LayerPicker } from './layer-picker';
import { SettingTextContext } from './messages';
import { TrackFields } from './track-fields';

interface ConfigFormProps {
  config: PanelConfig;
  mapView: JimuMapView | undefined;
  onChange: (changes: Partial<PanelConfig>) => void;
}

export function ConfigForm({ config, mapView, onChange }: ConfigFormProps): React.ReactElement {
  const text = React.useContext(SettingTextContext);
  const { lookUp } = useText();
  const entries = useCatalogue(mapView?.view);
  const trackUrl = config.inputs.track?.url;

  return (
    <>
      <Section startOpen heading={text('inputs')}>
        <p className="ommgps-hint">{text('inputsHelp')}</p>
        <DefaultLayers inputs={config.inputs} entries={entries} onChange={(inputs) => onChange({ inputs })} />
      </Section>
      <Section startOpen={false} heading={text('fields')} testId="fields-section">
        <p className="ommgps-hint">{text('fieldsHelp')}</p>
        <TrackFields
          options={config.trackOptions}
          fields={entries.find(({ url }) => url && url === trackUrl)?.fields}
          onChange={(trackOptions) => onChange({ trackOptions })}
        />
      </Section>
      <Section startOpen={false} heading={text('targets')} testId="targets-section">
        <p className="ommgps-hint">{text('targetsHelp')}</p>
        {Object.values(LAYER_SPECS).map(({ id, title, geometry }) => (
          <LayerPicker
            key={id}
            label={lookUp(`layer_${id}`, title)}
            holds={geometry === 'point' ? 'points' : 'lines'}
            entries={entries.filter(({ editable }) => editable)}
            value={config.targets[id]}
            onChange={(address) => onChange({ targets: { ...config.targets, [id]: address } })}
            testId={`target-${id}`}
          />
        ))}
      </Section>
      <Section startOpen={false} heading={text('settings')} testId="settings-section">
        <SettingsForm values={config.settings} onChange={(settings) => onChange({ settings })} />
      </Section>
    </>
  );
}
