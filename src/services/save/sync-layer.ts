import { toErrorRecord, type ErrorRecord } from '../../engine/errors';
import { groupBy } from '../../engine/group-by';
import { batchesOf } from '../batches';
import { queryIds } from '../query/query-ids';
import type { LayerSaveReport } from '../save-report';
import { deleteFeatures } from './delete-features';
import type { SavePlan } from './prepare';
import { featuresOf, findRenamed, type SavedTrip } from './renamed';
import { Sender } from './sender';
import { findNamesakes, readStored, type StoredFeature } from './stored';
import { rowsByTrip, type TripIdentity } from './trip-identity';
import { notSent, TripSave } from './trip-save';

/** What the layers of one save share. */
export interface SaveState {
  /** Once set, nothing more is sent. */
  stoppedBy?: ErrorRecord;
  /** Trouble that did not stop the save. */
  trouble?: ErrorRecord;
  rowsDone: number;
  progress: (rowsDone: number) => void;
}

/** Short trips are saved together, to spare requests. */
const BUNDLE_ROWS = 20_000;
const BUNDLE_TRIPS = 200;

/**
 * Makes the target hold exactly the plan's rows for the plan's trips. It compares with what is there and keeps no
 * record of its own, so the same call resumes a save that failed. Never throws.
 */
export async function syncLayer(plan: SavePlan, state: SaveState): Promise<LayerSaveReport> {
  const { layer, target } = plan;
  const report: LayerSaveReport = {
    layerId: layer.spec.id,
    url: target.connection.url,
    rowCount: layer.rowCount,
    added: 0,
    unchanged: 0,
    removed: 0,
    oldRemaining: 0,
    missing: [],
    rowsLeftOut: [],
    columnsLeftOut: plan.leftOut,
  };
  const sender = new Sender(plan);
  const rows = rowsByTrip(layer);
  const rowsOf = (trip: TripIdentity): number[] => rows.get(trip.id) ?? [];
  const stop = (error: unknown): undefined => void (state.stoppedBy = toErrorRecord(error));
  const renamed = state.stoppedBy ? undefined : await findRenamed(plan).catch(stop);

  for (const trips of bundlesOf(plan.trips, rowsOf)) {
    if (state.stoppedBy) {
      const withRows = trips.filter((trip) => rowsOf(trip).length > 0);
      report.missing.push(...withRows.map((trip) => notSent(trip.id, rowsOf(trip))));
      continue;
    }
    const saves = trips.map((trip) => new TripSave(plan, trip, rowsOf(trip)));
    await syncBundle(plan, saves, sender, state).catch(stop);
    for (const save of saves) save.addTo(report);
  }
  // One old trip may have become many, so it stays until the whole layer is in.
  if (renamed && !state.stoppedBy && report.missing.length + report.oldRemaining === 0)
    await deleteRenamed(plan, renamed, report, state).catch(stop);
  return report;
}

async function deleteRenamed(
  plan: SavePlan,
  trips: SavedTrip[],
  report: LayerSaveReport,
  state: SaveState,
): Promise<void> {
  for (const bundle of batchesOf(trips, BUNDLE_TRIPS)) {
    const { where, ids } = await featuresOf(plan, bundle);
    const count = ids.size;
    try {
      const refusal = await deleteFeatures(plan.target, ids, where);
      if (refusal) state.trouble ??= toErrorRecord(refusal);
    } finally {
      report.removed += count - ids.size;
      report.oldRemaining += ids.size;
    }
  }
}

function bundlesOf(trips: TripIdentity[], rowsOf: (trip: TripIdentity) => number[]): TripIdentity[][] {
  const bundles: TripIdentity[][] = [];
  let rowCount = Infinity;
  for (const trip of trips) {
    if (rowCount + rowsOf(trip).length > BUNDLE_ROWS || bundles[bundles.length - 1].length === BUNDLE_TRIPS) {
      bundles.push([]);
      rowCount = 0;
    }
    bundles[bundles.length - 1].push(trip);
    rowCount += rowsOf(trip).length;
  }
  return bundles;
}

/** Gives each trip the features with its id. Some stores trim text. */
function handOut(
  stored: StoredFeature[],
  saves: TripSave[],
  take: (save: TripSave, namesakes: StoredFeature[]) => void,
): void {
  const byTrip = groupBy(stored, ({ tripId }) => tripId.trimEnd());
  for (const save of saves) take(save, byTrip.get(save.trip.id.trimEnd()) ?? []);
}

async function syncBundle(plan: SavePlan, saves: TripSave[], sender: Sender, state: SaveState): Promise<void> {
  const { target } = plan;
  const parcels = saves.flatMap((save) => save.parcels);
  const trips = saves.map((save) => save.trip);
  const { where, ids } = await findNamesakes(plan, trips, parcels.length);
  const stored = await readStored(plan, ids);
  handOut(stored, saves, (save, own) => save.compare(own));

  const seen = new Set(ids);
  const look = async (): Promise<Set<number>> => {
    for (const { objectId } of parcels) if (objectId !== undefined) seen.add(objectId);
    const present = await queryIds(target, { where });
    const unseen = present.filter((id) => !seen.has(id));
    const appeared = await readStored(plan, unseen);
    for (const { objectId } of appeared) seen.add(objectId);
    handOut(appeared, saves, (save, own) => save.receive(own));
    return new Set(present);
  };

  const toSend = saves.flatMap((save) => save.toSend);
  await sender.add(toSend, {
    findArrivals: look,
    onProgress: () => state.progress(state.rowsDone + parcels.filter(({ objectId }) => objectId !== undefined).length),
  });
  if (toSend.length > 0) {
    // This last look also finds a batch that arrived after we had given it up and sent it again.
    let present = await look();
    const isHidden = ({ objectId }: { objectId?: number }): boolean => objectId !== undefined && !present.has(objectId);
    for (let tries = 0; parcels.some(isHidden) && (await target.connection.backOff(tries)); tries++) {
      present = await look();
    }
    for (const save of saves) save.verify(present);
  }

  const replaced = saves.filter((save) => save.isIn);
  const doomed = new Set(replaced.flatMap((save) => [...save.old]));
  try {
    const refusal = await deleteFeatures(target, doomed, where);
    if (refusal) state.trouble ??= toErrorRecord(refusal);
  } finally {
    for (const save of replaced) {
      for (const id of save.old) if (!doomed.has(id) && save.old.delete(id)) save.removed++;
    }
  }
  state.rowsDone += parcels.length;
  state.progress(state.rowsDone);
}
