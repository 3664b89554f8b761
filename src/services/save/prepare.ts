import { OmmgpsError } from '../../engine/errors';
import { joined, msg, type Message } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import { columnNamed, type Layer } from '../../reports/layer';
import type { ServiceOptions } from '../connection';
import { planColumns, type ColumnPlan } from './columns';
import { isCoarseDate } from './field-value';
import { planGeometry, type GeometryPlan } from './geometry';
import { isSaveField, TRIP_ID, type Provenance } from './stamp';
import { summaryScope, type SummaryScope } from './summary-scope';
import { pairTargets, type CheckedPairing, type SaveTarget } from './targets';
import { identifySummary, identifyTrips, type TripIdentity } from './trip-identity';

export interface SaveOptions extends ServiceOptions, Provenance {
  /** Goes on without a column whose field cannot hold its values, where the save would otherwise stop. */
  skipUnfitColumns?: boolean;
  /** The most characters of JSON in one request. */
  largestBatch?: number;
}

/** A layer with its target, checked and ready to send. */
export interface SavePlan extends CheckedPairing, ColumnPlan, GeometryPlan {
  /** All trips of the result, so that one with no rows left in this layer still replaces its old ones. */
  trips: TripIdentity[];
  /** Of a summary with service dates. */
  scope?: SummaryScope;
  largestBatch?: number;
}

/** Makes every check that needs no edit. */
export async function prepareSave(layers: Layer[], saveTarget: SaveTarget, options: SaveOptions): Promise<SavePlan[]> {
  const notify: Notify = (notice) => options.notify?.(notice);
  const allTrips = identifyTrips(layers);
  const plans: SavePlan[] = [];
  for (const { layer, target, rights } of await pairTargets(layers, saveTarget, options)) {
    const ids = columnNamed(layer, TRIP_ID);
    const trips = ids ? allTrips : [identifySummary(layer, allTrips)];
    const keys = new Map(trips.map((trip) => [trip.id, trip.key]));
    const columns = planColumns(layer, target, options, (row) => keys.get(String(ids?.[row] ?? '')) ?? '');
    const scope = ids ? undefined : summaryScope(layers, columns);
    const plan = {
      largestBatch: options.largestBatch,
      layer,
      target,
      rights,
      trips,
      scope,
      ...columns,
      ...(await planGeometry(layer, target, notify)),
    };
    reportColumns(plan, options, notify);
    reportDates(plan, notify);
    plans.push(plan);
  }
  return plans;
}

function reportDates({ columns, layer, target }: SavePlan, notify: Notify): void {
  const place = { file: target.connection.url };
  if (target.info.datesInUnknownTimezone && columns.some(({ field }) => field.type === 'esriFieldTypeDate')) {
    const message = msg`The layer "${target.name}" has no time zone, and shows its times as they are. They are saved in UTC.`;
    notify(notice('assumption', 'times-saved-in-utc', message, place));
  }
  const cut = columns.filter(({ field, valueAt }) => {
    for (let row = 0; isCoarseDate(field) && row < layer.rowCount; row++) if (Number(valueAt(row)) % 1000) return true;
    return false;
  });
  if (cut.length > 0) {
    const message = msg`The layer "${target.name}" may keep only whole seconds in ${cut.map(({ name }) => name).join(', ')}. A new feature service keeps milliseconds.`;
    notify(notice('info', 'whole-seconds', message, place));
  }
}

function reportColumns({ leftOut, target }: SavePlan, options: SaveOptions, notify: Notify): void {
  const file = target.connection.url;
  const warn = (code: string, message: Message): void => notify(notice('warning', code, message, { file }));
  const names = (columns: typeof leftOut): string => columns.map(({ name }) => name).join(', ');

  const unfit = leftOut.filter(({ kind }) => kind === 'unfit');
  if (unfit.length > 0) {
    const problem = joined([
      msg`The layer "${target.name}" cannot hold ${names(unfit)}.`,
      ...unfit.map(({ text }) => text),
    ]);
    const remedy = msg`Change those fields, save to a new feature service, or leave the columns out ${{ commandLine: msg`(--skip-unfit-columns)` }}.`;
    if (!options.skipUnfitColumns) throw new OmmgpsError('bad-value', problem, remedy, { file });
    warn('columns-left-out', problem);
  }
  const homeless = leftOut.filter(({ kind }) => kind !== 'unfit');
  const data = homeless.filter(({ name }) => !isSaveField(name));
  if (data.length > 0) {
    warn('columns-left-out', msg`Not saved, for want of an editable field in "${target.name}": ${names(data)}.`);
  }
  const stamps = homeless.filter(({ name }) => isSaveField(name));
  if (stamps.length > 0) {
    const message = msg`The layer "${target.name}" does not record how its features were made. Add the text fields ${names(stamps)}.`;
    warn('save-not-recorded', message);
  }
}
