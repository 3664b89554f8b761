import { watch } from '@arcgis/core/core/reactiveUtils.js';
import type MapView from '@arcgis/core/views/MapView.js';
import Expand from '@arcgis/core/widgets/Expand.js';
import LayerList from '@arcgis/core/widgets/LayerList.js';
import Legend from '@arcgis/core/widgets/Legend.js';
import ScaleBar from '@arcgis/core/widgets/ScaleBar.js';
import TimeSlider from '@arcgis/core/widgets/TimeSlider.js';
import type { ResultLayer } from '../panel/props';
import type { AppText } from './messages';

/** They are destroyed with the view. */
export function addMapTools(view: MapView, text: AppText): void {
  const shared = { view, group: 'map-tools', mode: 'floating' } as const;
  const legend = new Legend({ view, hideLayersNotInCurrentView: false });
  const layerList = new LayerList({ view, dragEnabled: true, visibilityAppearance: 'checkbox' });
  view.ui.add(
    [
      new Expand({ ...shared, content: legend, expandTooltip: text('legend') }),
      new Expand({ ...shared, content: layerList, expandTooltip: text('layers') }),
    ],
    'top-right',
  );
  view.ui.add(new ScaleBar({ view, unit: 'dual' }), 'bottom-right');
}

/** A slider over the times of a result. It filters the map only while it is open. Gives the way to remove it. */
export function addTimeSlider(view: MapView, positions: ResultLayer, text: AppText): (() => void) | undefined {
  // As in the panel, but the SDK takes no offset for a zone.
  const timeZone = positions.zone.includes('/') ? positions.zone : 'UTC';
  const span = positions.layer.timeInfo?.fullTimeExtent;
  if (!span || Number(span.start) === Number(span.end)) return undefined;
  const slider = new TimeSlider({
    fullTimeExtent: span,
    timeExtent: span,
    stops: { count: 200 },
    tickConfigs: [{ mode: 'count', values: 11, labelsVisible: false }],
    timeVisible: true,
    timeZone,
    playRate: 200,
    layout: 'compact',
  });
  const expand = new Expand({
    view,
    content: slider,
    mode: 'floating',
    expandTooltip: text('timeSlider', { timeZone }),
  });
  const filtering = watch(
    () => (expand.expanded ? slider.timeExtent : null),
    (timeExtent) => view.set('timeExtent', timeExtent),
  );
  view.ui.add(expand, 'bottom-left');
  return () => {
    filtering.remove();
    if (view.destroyed) return;
    view.timeExtent = null;
    view.ui.remove(expand);
    expand.destroy();
    slider.destroy();
  };
}
