import { OmmgpsError, toErrorRecord, type ErrorRecord } from '../engine/errors';
import { joined, msg } from '../engine/message';
import type { Layer, LayerId } from '../reports/layer';
import { countRows, type ColumnLeftOut, type LayerSaveReport, type SaveReport } from './save-report';
import { prepareSave, type SaveOptions } from './save/prepare';
import { syncLayer, type SaveState } from './save/sync-layer';
import type { SaveTarget } from './save/targets';

export type { SaveOptions, SaveTarget };

interface TargetCheck {
  layerId: LayerId;
  url: string;
  columnsLeftOut: ColumnLeftOut[];
}

type Layers = Partial<Record<LayerId, Layer>>;

/**
 * Saves a result, replacing earlier saves of its trips. Pass every layer, even those without a target: the positions
 * tell best which trip is which.
 *
 * It throws only while nothing has been changed. After that the report says how far it came, and the same call
 * resumes it.
 */
export async function saveLayers(layers: Layers, target: SaveTarget, options: SaveOptions): Promise<SaveReport> {
  const plans = await prepareSave(Object.values(layers).filter(Boolean), target, options);
  const rowCount = plans.reduce((sum, plan) => sum + plan.layer.rowCount, 0);
  const state: SaveState = { rowsDone: 0, progress: (done) => options.progress?.(done, rowCount) };
  const reports: LayerSaveReport[] = [];
  for (const plan of plans) reports.push(await syncLayer(plan, state));

  const error = state.stoppedBy ?? state.trouble ?? missingRowsError(reports);
  if (!error) return { complete: true, layers: reports };
  const { code, text, file } = OmmgpsError.fromRecord(error);
  const remedy = joined([code !== 'cancelled' && text.remedy, msg`Saving again sends only what is missing.`]);
  return {
    complete: false,
    layers: reports,
    error: toErrorRecord(new OmmgpsError(code, text.problem, remedy, { file })),
  };
}

/** The checks of `saveLayers` alone. Columns that do not fit are listed, not thrown. */
export async function checkTargets(layers: Layers, target: SaveTarget, options: SaveOptions): Promise<TargetCheck[]> {
  const plans = await prepareSave(Object.values(layers).filter(Boolean), target, {
    ...options,
    skipUnfitColumns: true,
  });
  return plans.map((plan) => ({
    layerId: plan.layer.spec.id,
    url: plan.target.connection.url,
    columnsLeftOut: plan.leftOut,
  }));
}

function missingRowsError(reports: LayerSaveReport[]): ErrorRecord | undefined {
  const missing = countRows(reports.flatMap((report) => report.missing));
  const oldRemain = reports.some((report) => report.oldRemaining > 0);
  if (missing === 0 && !oldRemain) return undefined;
  const kept = oldRemain ? msg`, so the earlier save is still there too` : '';
  const problem = msg`The save is not complete: ${missing} ${missing === 1 ? msg`row is` : msg`rows are`} missing${kept}.`;
  return toErrorRecord(
    new OmmgpsError('save-failed', problem, msg`Put right the reason given, or keep the result as a file.`),
  );
}
