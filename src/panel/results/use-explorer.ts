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
import type { FinishedMatch } from '../use-matching';
import { hasField, textsOf } from './cells';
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
  /** The only trip on the map, so that it can be told from the others on the same streets. */
  soloTripId?: string;
  /** Shows the positions of this trip alone, or else of all. */
  showTrip(tripId?: string): void;
  /** Takes the map to some rows of a theme's main layer. One row alone also gets its pop-up. */
  show(theme: Theme, rows: number[]): void;
}

interface Shown {
  id?: LayerId;
  objectIds: number[];
}
const NONE_SHOWN: Shown = { objectIds: [] };

export function useExplorer(
  run: FinishedMatch,
  view: View | undefined,
  layers: ResultLayer[],
  firstTheme: Theme,
): Explorer {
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

  const [soloTripId, setSoloTripId] = React.useState<string>();
  const rowsDrawn = React.useCallback(
    (id: LayerId): number[] => {
      const layer = result.layers[id];
      if (!layer || !hasField(layer, 'trip_id')) return rowsOf(id);
      const [tripAt, scheduledAt] = [textsOf(layer, 'trip_id'), textsOf(layer, 'trip_id_scheduled')];
      if (soloTripId !== undefined) return rowsOf(id).filter((row) => tripAt(row) === soloTripId);
      // Under the stops, runs to and from the depot would pass for routes.
      const inService = id === 'trips' && theme === 'stops' ? rowsOf(id).filter(scheduledAt) : [];
      return inService.length > 0 ? inService : rowsOf(id);
    },
    [result, rowsOf, soloTripId, theme],
  );

  useRowsShown(view, layers, rowsDrawn);
  useHighlight(view, layers.find(({ id }) => id === shown.id)?.layer, shown.objectIds);
  function showTheme(): void {
    const wanted: LayerId[] = THEMES[theme];
    for (const { id, layer } of layers) layer.visible = wanted.includes(id);
  }
  useKeptEffect('showTheme', showTheme, [theme, layers]);

  /** A pop-up left open would go on showing figures that no longer apply. */
  function forgetShown(): void {
    setShown(NONE_SHOWN);
    setSoloTripId(undefined);
    view?.closePopup();
  }
  return {
    ...{ result, names, view, layers, filter, rowsOf, theme, soloTripId },
    setFilter(next) {
      forgetShown();
      setFilter(next);
    },
    setTheme(next) {
      if (next !== theme) forgetShown();
      setTheme(next);
    },
    showTrip(tripId) {
      forgetShown();
      setTheme('positions');
      setSoloTripId(tripId);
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
