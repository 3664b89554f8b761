import { groupBy } from '../../../engine/group-by';
import { fileStem } from '../../../formats/input-file';
import type { Batch } from './plan-parts';
import type { IndexedSeries, SeriesIndex } from './series-index';

/** What a series' trips are called, and where they go in the output. */
export interface Naming {
  label: string;
  /** Another part may use the label too. */
  isShared: boolean;
  /** The count of the rows of all earlier series. */
  firstPlace: number;
}

/** Names series as the ordinary reader does, which never sees them all. */
export function nameSeries(
  tables: { index: SeriesIndex; parts: Batch[][] }[],
  fieldsAreGiven: boolean,
  otherLabels: string[],
): (series: IndexedSeries) => Naming {
  const names = new Map<IndexedSeries, Naming>();
  const labels = [...otherLabels];
  let place = 0;
  for (const { index, parts } of tables) {
    // A trip's number is name enough, unless two vehicles share it.
    const byTripAlone = !fieldsAreGiven && !index.sharesTripNames;
    for (const series of index.series) {
      const { key, file } = series;
      const label = (byTripAlone && key.at(-1)) || key.filter(Boolean).join('/') || fileStem(file.file.name);
      names.set(series, { label, isShared: false, firstPlace: place });
      place += series.rows;
    }
    for (const { series } of parts.flat()) labels.push(names.get(series)?.label ?? '');
  }
  const uses = groupBy(labels, (label) => label);
  for (const naming of names.values()) naming.isShared = uses.get(naming.label)?.length !== 1;
  return (series) => names.get(series) as Naming;
}

/** Gives out ids and places, as the trips of one pass over the input come. */
export class TripNamer {
  private readonly countOfLabel = new Map<string, number>();
  private readonly rowsOfSeries = new Map<Naming, number>();

  /** Trips that would share a name are numbered. */
  next(naming: Naming, rows: number, isOnlyOneInPart: boolean): { id: string; place: number } {
    const { label, isShared, firstPlace } = naming;
    if (isOnlyOneInPart && !isShared) return { id: label, place: firstPlace };
    const number = (this.countOfLabel.get(label) ?? 0) + 1;
    const rowsBefore = this.rowsOfSeries.get(naming) ?? 0;
    this.countOfLabel.set(label, number);
    this.rowsOfSeries.set(naming, rowsBefore + rows);
    return { id: `${label}#${number}`, place: firstPlace + rowsBefore };
  }
}
