import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OmmgpsError, toErrorRecord } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { Layer, LayerId } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';
import { resolveSettings } from '../../engine/settings/table';
import { OUTPUT_FORMATS, writeLayer } from '../../formats/write/write-layer';
import type { JobResult } from '../../pipeline/job';
import { VERSION } from '../../pipeline/version';
import { createResultService } from '../../services/create-service';
import { resultBounds } from '../../services/result-bounds';
import { checkTargets, saveLayers, type SaveOptions, type SaveTarget } from '../../services/save-layer';
import { describeSave } from '../../services/save-report';
import { print, reportNotice, reportProgress } from '../terminal';
import { writeFiles } from './staged-files';
import type { Targets } from './targets';

type Access = Pick<SaveOptions, 'request' | 'skipUnfitColumns'>;

function emptyLayer(layerId: LayerId): Layer {
  const spec = LAYER_SPECS[layerId];
  const none = new Float64Array();
  const geometry: Layer['geometry'] =
    spec.geometry === 'point' ? { kind: 'point', lonDeg: none, latDeg: none } : { kind: 'polyline', paths: [] };
  return { spec, rowCount: 0, columns: spec.fields.map(() => []), geometry };
}

/** Writes every layer to a new folder here, or else among the temporary files, and returns the folder. */
function rescue({ layers }: JobResult): Promise<string> {
  const writeUnder = async (parent: string): Promise<string> => {
    const folder = mkdtempSync(join(parent, 'ommgps-unsaved-'));
    const pathOf = ({ spec }: Layer): string => join(folder, spec.id + OUTPUT_FORMATS.esrijson.extension);
    await writeFiles(
      Object.values(layers).map((layer) => ({ path: pathOf(layer), chunks: writeLayer(layer, 'esrijson') })),
    );
    return folder;
  };
  return writeUnder('.').catch(() => writeUnder(tmpdir()));
}

async function saveAll(result: JobResult, { services, newService }: Targets, options: SaveOptions): Promise<void> {
  const saveTo = async (target: SaveTarget): Promise<void> => {
    const report = await saveLayers(result.layers, target, options);
    print(describeSave(report).join('\n'));
    if (report.error) throw OmmgpsError.fromRecord(report.error);
  };
  for (const target of services) await saveTo(target);
  if (!newService) return;
  const specs = Object.values(result.layers).map((layer) => layer.spec);
  const bounds = resultBounds(Object.values(result.layers));
  const { url, layerUrls } = await createResultService(newService.portalUrl, newService.name, specs, {
    ...options,
    bounds,
  });
  print(`Created ${url}. Give that to --out to save there again.`);
  await saveTo(layerUrls);
}

/** Checks the targets before the long work, and returns what saves to them afterwards. */
export async function prepareSaver(targets: Targets, access: Access): Promise<(result: JobResult) => Promise<void>> {
  const empty = Object.fromEntries(targets.layerIds.map((layerId) => [layerId, emptyLayer(layerId)]));
  for (const target of targets.services) {
    await checkTargets(empty, target, { ...access, version: VERSION, settings: resolveSettings() });
  }

  return async (result) => {
    // Ctrl+C stops between batches, so that the report can say what arrived. A second one ends the process.
    const interruption = new AbortController();
    const interrupt = (): void => interruption.abort();
    process.once('SIGINT', interrupt);
    try {
      await saveAll(result, targets, {
        ...access,
        version: VERSION,
        settings: result.settings,
        simulated: result.simulated,
        signal: interruption.signal,
        notify: reportNotice,
        progress: (done, total) => reportProgress({ stage: 'saving', done, total }),
      });
    } catch (error) {
      const { code, text, file } = OmmgpsError.fromRecord(toErrorRecord(error));
      const remedy = msg`${text.remedy} The whole result is kept as Esri JSON in ${await rescue(result)}.`;
      throw new OmmgpsError(code, text.problem, remedy, { file });
    } finally {
      process.off('SIGINT', interrupt);
    }
  };
}
