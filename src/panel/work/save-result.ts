import { toErrorRecord, type ErrorRecord } from '../../engine/errors';
import type { Notice } from '../../engine/notices';
import type { JobResult } from '../../pipeline/job';
import { VERSION } from '../../pipeline/version';
import type { ServiceOptions } from '../../services/connection';
import { checkTargets, saveLayers, type SaveTarget } from '../../services/save-layer';
import type { SaveReport } from '../../services/save-report';

export interface SaveRequest {
  result: Pick<JobResult, 'layers' | 'settings' | 'simulated'>;
  target: SaveTarget;
  skipUnfitColumns: boolean;
}

export type SaveAccount =
  | { report: SaveReport; notices: Notice[] }
  /** Nothing was sent, but the save could go ahead without these columns. */
  | { report?: undefined; unfitColumns: string[]; error: ErrorRecord };

export async function saveResult(
  { result, target, skipUnfitColumns }: SaveRequest,
  service: ServiceOptions,
): Promise<SaveAccount> {
  const { layers, settings, simulated } = result;
  const notices: Notice[] = [];
  const options = {
    ...service,
    version: VERSION,
    settings,
    simulated,
    skipUnfitColumns,
    notify: (notice: Notice) => notices.push(notice),
  };
  try {
    return { report: await saveLayers(layers, target, options), notices };
  } catch (thrown) {
    const error = toErrorRecord(thrown);
    const checks = error.code === 'bad-value' ? await checkTargets(layers, target, options) : [];
    const unfit = checks.flatMap(({ columnsLeftOut }) => columnsLeftOut).filter(({ kind }) => kind === 'unfit');
    if (unfit.length === 0) throw thrown;
    return { unfitColumns: [...new Set(unfit.map(({ name }) => name))], error };
  }
}
