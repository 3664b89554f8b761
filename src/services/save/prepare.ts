import { OmmgpsError } from '../../engine/errors';
import type { Notify } from '../../engine/notices';
import { columnNamed, type Layer } from '../../reports/layer';
import type { ServiceOptions } from '../connection';
import { planColumns, type ColumnPlan } from './columns';
import { planGeometry, type GeometryPlan } from './geometry';
import { isSaveField, TRIP_ID, type Provenance } from './stamp';
import { pairTargets, type Pairing, type SaveTarget } from './targets';
import { identifySummary, identifyTrips, type TripIdentity } from './trip-identity';

export interface SaveOptions extends ServiceOptions, Provenance {
  /** Goes on without a column whose field cannot hold its values, where the save would otherwise stop. */
  skipUnfitColumns?: boolean;
}

/** A layer with its target, checked and ready to send. */
export interface SavePlan extends Pairing, ColumnPlan, GeometryPlan {
  /** All trips of the result, so that one with no rows left in this layer still replaces its old ones. */
  trips: TripIdentity[];
}

/** Makes every check that needs no edit. */
export async function prepareSave(layers: Layer[], saveTarget: SaveTarget, options: SaveOptions): Promise<SavePlan[]> {
  const notify: Notify = (notice) => options.notify?.(notice);
  const allTrips = identifyTrips(layers);
  const plans: SavePlan[] = [];
  for (const { layer, target } of await pairTargets(layers, saveTarget, options)) {
    const ids = columnNamed(layer, TRIP_ID);
    const trips = ids ? allTrips : [identifySummary(layer, allTrips)];
    const keys = new Map(trips.map((trip) => [trip.id, trip.key]));
    const columns = planColumns(layer, target, options, (row) => keys.get(String(ids?.[row] ?? '')) ?? '');
    const plan = { layer, target, trips, ...columns, ...(await planGeometry(layer, target, notify)) };
    reportColumns(plan, options, notify);
    plans.push(plan);
  }
  return plans;
}

function reportColumns({ leftOut, target }: SavePlan, options: SaveOptions, notify: Notify): void {
  const file = target.connection.url;
  const warn = (code: string, message: string): void => notify({ level: 'warning', code, message, file });
  const names = (columns: typeof leftOut): string => columns.map(({ name }) => name).join(', ');

  const unfit = leftOut.filter(({ kind }) => kind === 'unfit');
  if (unfit.length > 0) {
    const problem = `The layer "${target.name}" cannot hold ${names(unfit)}. ${unfit.map(({ reason }) => reason).join(' ')}`;
    const remedy =
      'Change those fields, save to a new feature service, or leave the columns out (--skip-unfit-columns).';
    if (!options.skipUnfitColumns) throw new OmmgpsError('bad-value', problem, remedy, { file });
    warn('columns-left-out', problem);
  }
  const homeless = leftOut.filter(({ kind }) => kind !== 'unfit');
  const data = homeless.filter(({ name }) => !isSaveField(name));
  if (data.length > 0) {
    warn('columns-left-out', `Not saved, for want of an editable field in "${target.name}": ${names(data)}.`);
  }
  const stamps = homeless.filter(({ name }) => isSaveField(name));
  if (stamps.length > 0) {
    const message = `The layer "${target.name}" does not record how its features were made. Add the text fields ${names(stamps)}.`;
    warn('save-not-recorded', message);
  }
}
