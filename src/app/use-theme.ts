import type MapView from '@arcgis/core/views/MapView.js';
import React from 'react';

type Theme = 'light' | 'dark';

const GREY_BASEMAPS = { light: 'gray-vector', dark: 'dark-gray-vector' };

export function useMediaQuery(query: string): boolean {
  const media = React.useMemo(() => matchMedia(query), [query]);
  const subscribe = React.useCallback(
    (listener: () => void) => {
      media.addEventListener('change', listener);
      return () => media.removeEventListener('change', listener);
    },
    [media],
  );
  return React.useSyncExternalStore(subscribe, () => media.matches);
}

/** The analyst's choice, else the configuration's, else the system's. Applies it to Calcite and to the map. */
export function useTheme(configured: Theme | undefined, view: MapView | undefined): [Theme, (theme: Theme) => void] {
  const [chosen, choose] = React.useState(configured);
  const systemIsDark = useMediaQuery('(prefers-color-scheme: dark)');
  const theme = chosen ?? (systemIsDark ? 'dark' : 'light');

  React.useLayoutEffect(() => {
    // The view marks its parts with the mode in which it was made, and never looks again.
    const marked = view?.container?.querySelectorAll('.calcite-mode-light, .calcite-mode-dark') ?? [];
    for (const { classList } of [document.body, ...marked]) {
      classList.toggle('calcite-mode-dark', theme === 'dark');
      classList.toggle('calcite-mode-light', theme === 'light');
    }
    document.getElementById('map-theme')?.setAttribute('href', `sdk/assets/esri/themes/${theme}/main.css`);
    // Any other basemap was somebody's choice, and stays.
    const isGrey = Object.values(GREY_BASEMAPS).includes(view?.map?.basemap?.id ?? '');
    if (isGrey && view?.map?.basemap?.id !== GREY_BASEMAPS[theme]) view?.map?.set('basemap', GREY_BASEMAPS[theme]);
  }, [theme, view]);

  return [theme, choose];
}
