import { getAppStore, Immutable } from 'jimu-core';
import type { AllWidgetSettingProps } from 'jimu-for-builder';
import { MapWidgetSelector, SettingRow, SettingSection } from 'jimu-ui/advanced/setting-components';
import React from 'react';
import { migrateConfig } from '../../panel/config';
import { TextProvider } from '../../panel/text/text';
import { loadChunksFrom } from '../chunk-path';
import { updatedOutputs } from '../outputs';
import { ThemedBox } from '../themed-box';
import { translateWith } from '../translate';
import { useMapView } from '../use-map-view';
import { WithConfig } from '../with-config';
import { ConfigForm } from './config-form';
import { SETTING_MESSAGES, SettingTextContext, type SettingText } from './messages';
import '../../panel/panel.css';
import './setting.css';

/** Output data sources exist only in the saved app, so opening this page saves those that are missing or outdated. */
function useOutputs(props: AllWidgetSettingProps): void {
  const { id, onSettingChange } = props;
  React.useEffect(() => {
    const state = getAppStore().getState();
    const outputs = updatedOutputs(props, (state.appStateInBuilder ?? state).appConfig.dataSources ?? {});
    if (outputs) onSettingChange({ id }, outputs);
    // Only on opening: after that, the author's Undo must be able to stand.
  }, [id]);
}

/** The builder's entry: what the app's author chooses. */
export default function Setting(props: AllWidgetSettingProps): React.ReactElement {
  const { id, intl, useMapWidgetIds, onSettingChange } = props;
  if (props.context) loadChunksFrom(props.context.folderUrl);
  useOutputs(props);
  const { mapView, connector } = useMapView(useMapWidgetIds?.[0]);
  const translate = React.useMemo(() => translateWith(intl), [intl]);
  const text: SettingText = (key, values = {}) => translate(`setting.${key}`, SETTING_MESSAGES[key], values);

  return (
    <ThemedBox theme={props.theme} fallbackMode="dark">
      <TextProvider translate={translate} locale={intl.locale}>
        <SettingTextContext.Provider value={text}>
          <div className="ommgps ommgps-setting">
            {connector}
            <SettingSection title={text('map')}>
              <SettingRow>
                <MapWidgetSelector
                  useMapWidgetIds={useMapWidgetIds}
                  onSelect={(ids) => onSettingChange({ id, useMapWidgetIds: ids })}
                />
              </SettingRow>
              {!useMapWidgetIds?.length && <p className="ommgps-hint">{text('noMap')}</p>}
            </SettingSection>
            <WithConfig saved={props.config}>
              {(config) => (
                <ConfigForm
                  config={config}
                  mapView={mapView}
                  // Through migrateConfig, which stamps the version and drops what was cleared.
                  onChange={(changes) =>
                    onSettingChange({ id, config: Immutable(migrateConfig({ ...config, ...changes })) })
                  }
                />
              )}
            </WithConfig>
            <SettingSection title={text('outputs')}>
              <p className="ommgps-hint">{text('outputsHelp')}</p>
            </SettingSection>
          </div>
        </SettingTextContext.Provider>
      </TextProvider>
    </ThemedBox>
  );
}
