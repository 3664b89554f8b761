import React from 'react';
import type { JobResult } from '../../pipeline/job';
import type { LayerId } from '../../reports/layer';
import { useHighlight } from '../map/picking';
import { openPopupOf, zoomToRows } from '../map/show-rows';
import { mainLayerOf, THEMES, type Theme } from '../map/themes';
import { useRowsShown } from '../map/use-rows-shown';
import type { ResultLayer, View } from '../props';
import { useKept, useKeptEffect } from '../state/use-kept';
import { useText } from '../text/text';
import type { Run } from '../use-matching';
import { rowsPassing, type Filter } from './filter';
import { serviceNamesOf, type ServiceNames } from './service-names';

/** A result as the analyst has narrowed it down, which every part of the tab and the map share. */
export interface Explorer {
  result: JobResult;
  names: ServiceNames;
  view?: View;
  /** Those that are drawn. */
  layers: ResultLayer[];
  filter: Filter;
  setFilter(filter: Filter): void;
  rowsOf(id: LayerId): number[];
  theme: Theme;
  setTheme(theme: Theme): void;
  /** Takes the map to some rows of a theme's main layer. One row alone also gets its pop-up. */
  show(theme: Theme, rows: number[]): void;
}

interface Shown {
  id?: LayerId;
  objectIds: number[];
}
const NONE_SHOWN: Shown = { objectIds: [] };

export function useExplorer(run: Run, view: View | undefined, layers: ResultLayer[], firstTheme: Theme): Explorer {
  const { result } = run;
  const [filter, setFilter] = useKept<Filter>('filter', run.firstFilter ?? {});
  const text = useText();
  const names = React.useMemo(() => serviceNamesOf(result, text), [result, text]);
  const [theme, setTheme] = useKept('theme', firstTheme);
  const [shown, setShown] = React.useState(NONE_SHOWN);
  const rowsOf = React.useMemo(() => {
    const known: Partial<Record<LayerId, number[]>> = {};
    return (id: LayerId): number[] => (known[id] ??= rowsPassing(result, id, filter));
  }, [result, filter]);

  useRowsShown(view, layers, rowsOf);
  useHighlight(view, layers.find(({ id }) => id === shown.id)?.layer, shown.objectIds);
  function showTheme(): void {
    const wanted: LayerId[] = THEMES[theme];
    for (const { id, layer } of layers) layer.visible = wanted.includes(id);
  }
  useKeptEffect('showTheme', showTheme, [theme, layers]);

  /** A pop-up left open would go on showing figures that no longer apply. */
  function forgetShown(): void {
    setShown(NONE_SHOWN);
    view?.closePopup();
  }
  return {
    ...{ result, names, view, layers, filter, rowsOf, theme },
    setFilter(next) {
      forgetShown();
      setFilter(next);
    },
    setTheme(next) {
      if (next !== theme) forgetShown();
      setTheme(next);
    },
    show(next, rows) {
      const id = mainLayerOf(next);
      const [data, drawn] = [result.layers[id], layers.find((one) => one.id === id)];
      forgetShown();
      setTheme(next);
      if (data) zoomToRows(view, data, rows);
      setShown({ id, objectIds: rows.map((row) => row + 1) });
      // An app may have no pop-ups. The highlight shows the place all the same.
      if (view && drawn && rows.length === 1) openPopupOf(view, drawn, rows[0]).catch(() => undefined);
    },
  };
}
