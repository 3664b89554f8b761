import { JimuMapViewComponent, type JimuMapView } from 'jimu-arcgis';
import React from 'react';

/** The active view of the chosen Map widget, once it has loaded. `connector` must be rendered, and draws nothing. */
export function useMapView(mapWidgetId: string | undefined): { mapView?: JimuMapView; connector: React.ReactNode } {
  const [active, setActive] = React.useState<JimuMapView | null>();
  const [loaded, setLoaded] = React.useState<JimuMapView>();

  React.useEffect(() => {
    let current = true;
    active?.whenJimuMapViewLoaded().then(
      () => current && setLoaded(active),
      // The Map widget shows its own failure, and the panel works without a map.
      () => undefined,
    );
    return () => {
      current = false;
    };
  }, [active]);

  return {
    mapView: mapWidgetId && loaded === active ? loaded : undefined,
    connector: mapWidgetId && <JimuMapViewComponent useMapWidgetId={mapWidgetId} onActiveViewChange={setActive} />,
  };
}
