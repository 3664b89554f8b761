import type WebMap from '@arcgis/core/WebMap';
import React from 'react';
import type { JobResult } from '../../pipeline/job';
import type { View } from '../props';
import { Watchable } from '../state/store';
import { useText, type Text } from '../text/text';
import { usualUnits, type Units } from '../text/units';

/** The analyst's own choice, for every panel of the page. */
export const chosenUnits = new Watchable<Units | undefined>(undefined);

/** Text in the result's own time zone, and in the analyst's units. */
export function useResultText(result: JobResult | undefined, view: View | undefined): Text {
  const text = useText();
  const portal = (view?.map as WebMap | undefined)?.portalItem?.portal;
  const usual = usualUnits(portal?.user && (portal.user.units ?? portal.units), [text.locale, navigator.language]);
  const units = React.useSyncExternalStore(chosenUnits.subscribe, chosenUnits.get) ?? usual;
  const zone = result?.service?.zone ?? 'UTC';
  return React.useMemo(() => text.following({ zone, units }), [text, zone, units]);
}
