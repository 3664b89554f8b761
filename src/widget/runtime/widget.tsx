import type { AllWidgetProps } from 'jimu-core';
import React from 'react';
import { migrateConfig } from '../../panel/config';
import { Panel } from '../../panel/panel';
import { loadChunksFrom } from '../chunk-path';
import { ThemedBox } from '../themed-box';
import { translateWith } from '../translate';
import { useMapView } from '../use-map-view';

export default function Widget(props: AllWidgetProps): React.ReactElement {
  const { context, intl } = props;
  loadChunksFrom(context.folderUrl);
  const { mapView, connector } = useMapView(props.useMapWidgetIds?.[0]);
  const config = React.useMemo(() => migrateConfig(props.config), [props.config]);
  const translate = React.useMemo(() => translateWith(intl), [intl]);
  return (
    <ThemedBox theme={props.theme} fallbackMode="light">
      {connector}
      <Panel
        view={mapView?.view}
        config={config}
        workerUrl={`${context.folderUrl}dist/worker/worker.js`}
        translate={translate}
        locale={intl.locale}
      />
    </ThemedBox>
  );
}
