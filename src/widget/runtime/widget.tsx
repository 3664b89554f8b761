import type { AllWidgetProps } from 'jimu-core';
import React from 'react';
import { LAYER_SPECS } from '../../reports/specs';
import { Panel, type ResultLayer } from '../../panel/panel';
import { loadChunksFrom } from '../chunk-path';
import { findOutput } from '../outputs';
import { ThemedBox } from '../themed-box';
import { translateWith } from '../translate';
import { useMapView } from '../use-map-view';
import { WithConfig } from '../with-config';
import { addMapLayer } from './map-layer';
import { Output } from './output';
import { useSelections } from './use-selections';
import { storeOf } from './widget-store';

/** Experience Builder's entry: the panel, joined to the app's map, language, theme and data sources. */
export default function Widget(props: AllWidgetProps): React.ReactElement {
  const { id, context, intl } = props;
  loadChunksFrom(context.folderUrl);
  const store = React.useMemo(() => storeOf(id), [id]);
  const { mapView, connector } = useMapView(props.useMapWidgetIds?.[0]);
  const selections = useSelections(mapView);
  const translate = React.useMemo(() => translateWith(intl), [intl]);
  const addLayer = React.useMemo(
    () => mapView && ((result: ResultLayer) => addMapLayer(id, mapView, result)),
    [id, mapView],
  );
  const [results, setResults] = React.useState<ResultLayer[]>([]);

  return (
    <ThemedBox theme={props.theme} fallbackMode="light">
      {connector}
      {Object.values(LAYER_SPECS).map((spec) => {
        const outputId = findOutput(props.outputDataSources, spec.id);
        const result = results.find((candidate) => candidate.id === spec.id);
        return outputId && <Output key={outputId} outputId={outputId} spec={spec} result={result} mapView={mapView} />;
      })}
      <WithConfig saved={props.config}>
        {(config) => (
          <Panel
            view={mapView?.view}
            config={config}
            store={store}
            closed={props.state === 'CLOSED'}
            workerUrl={`${context.folderUrl}dist/worker.js`}
            translate={translate}
            locale={intl.locale}
            selections={selections}
            addLayer={addLayer}
            onLayers={setResults}
          />
        )}
      </WithConfig>
    </ThemedBox>
  );
}
