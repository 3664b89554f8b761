import React from 'react';
import { pathsOf } from '../map/show-rows';
import { QUIET_COLOUR } from '../map/style';
import { useOverlay } from '../map/use-overlay';
import { useWatched } from '../map/use-watched';
import { allRows } from './cells';
import type { Explorer } from './use-explorer';

const STYLE = { colour: QUIET_COLOUR, widthPx: 1.5, opacity: 0.3 };
/** They are drawn as one shape, on the page's own thread. */
const MOST_STREETS = 20_000;

/** On a map without a basemap, as offline, the streets that were matched to stand in for one. */
export function useBackdrop({ view, result, theme }: Explorer): void {
  const isBare = useWatched(() => !view?.map?.basemap?.baseLayers.length, [view]);
  const streets = isBare && theme !== 'streets' ? result.layers.coverage : undefined;
  const paths = React.useMemo(
    () => (streets && streets.rowCount <= MOST_STREETS ? pathsOf(streets, allRows(streets)) : []),
    [streets],
  );
  useOverlay(view, paths, STYLE);
}
