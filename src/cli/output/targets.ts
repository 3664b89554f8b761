import { extname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { OmmgpsError } from '../../engine/errors';
import { msg } from '../../engine/message';
import type { LayerId } from '../../reports/layer';
import { LAYER_SPECS } from '../../reports/specs';
import { FILE_FORMATS, type FileFormat } from '../../formats/write/write-layer';
import type { Job } from '../../pipeline/job';
import { isServiceUrl, withoutToken } from '../../services/address';
import { LAYER_FLAGS } from '../flags/output-flags';
import { flagValue } from '../flags/setting-flags';
import { isFolder } from '../read-files';

export interface FileTarget {
  layerId: LayerId;
  path: string;
  format: FileFormat;
}

/** Where a run's layers go. */
export interface Targets {
  /** The layers to make. */
  layerIds: LayerId[];
  files: FileTarget[];
  /** A whole service, or a URL for each layer. */
  services: (string | Partial<Record<LayerId, string>>)[];
  tidesFolder?: string;
  newService?: { portalUrl: string; name: string };
}

/** Any one of them will do. */
const NEEDED_INPUTS: Partial<Record<LayerId, ('beacons' | 'stops' | 'gtfs' | 'roads' | 'route')[]>> = {
  beacon_errors: ['beacons'],
  stop_times: ['stops', 'gtfs'],
  stop_performance: ['stops', 'gtfs'],
  coverage: ['roads', 'route'],
};

function formatOf(path: string, chosen?: FileFormat): FileFormat {
  if (/\.geo\.json$/i.test(path)) return 'geojson';
  const extension = extname(path).toLowerCase();
  // GeoJSON is also saved as .json, so there the flag has a say.
  if (extension === '.json' && chosen === 'geojson') return chosen;
  const formats = Object.keys(FILE_FORMATS) as FileFormat[];
  const format = formats.find((name) => [FILE_FORMATS[name].extension, `.${name}`].includes(extension)) ?? chosen;
  if (format) return format;
  const remedy = msg`End it in .csv, .geojson, .json (Esri JSON), .gpx or .gpkg, or in / for a folder, or add --format.`;
  throw new OmmgpsError('unsupported', msg`The output’s name does not say which format to write.`, remedy, {
    file: path,
  });
}

function newServiceOf(command: Command): Targets['newService'] {
  const [portalUrl, name] = [flagValue<string>(command, 'portal'), flagValue<string>(command, 'new-service')];
  if (portalUrl && name) return { portalUrl, name };
  if (!portalUrl && !name) return undefined;
  throw new OmmgpsError('bad-setting', msg`--new-service and --portal go together.`, msg`Give both.`);
}

export function targetsFromFlags(command: Command, jobs: Job[]): Targets {
  const format = flagValue<FileFormat>(command, 'format');
  const isPossible = (layerId: LayerId): boolean => {
    return NEEDED_INPUTS[layerId]?.some((input) => jobs.some((job) => job[input])) ?? true;
  };
  const everyLayer = (Object.keys(LAYER_SPECS) as LayerId[]).filter(isPossible);
  const targets: Targets = { layerIds: [], files: [], services: [], newService: newServiceOf(command) };
  const layerUrls: Partial<Record<LayerId, string>> = {};
  const add = (layerId: LayerId, target: string): void => {
    if (!isPossible(layerId)) {
      const input = NEEDED_INPUTS[layerId]?.[0] ?? '';
      throw new OmmgpsError(
        'missing-input',
        msg`The layer "${LAYER_SPECS[layerId].title}" needs ${input}.`,
        msg`Add --${input}.`,
      );
    }
    if (isServiceUrl(target)) layerUrls[layerId] = target;
    else targets.files.push({ layerId, path: target, format: formatOf(target, format) });
    targets.layerIds.push(layerId);
  };

  targets.tidesFolder = flagValue<string>(command, 'tides-out');
  if (targets.tidesFolder && !isPossible('stop_times'))
    throw new OmmgpsError('missing-input', msg`The TIDES tables need stops.`, msg`Add --gtfs or --stops.`);

  const out = flagValue<string>(command, 'out');
  if (!out) {
    if (
      !targets.newService &&
      !targets.tidesFolder &&
      !Object.values(LAYER_FLAGS).some(({ flag }) => flagValue(command, flag))
    )
      throw new OmmgpsError(
        'missing-input',
        msg`The result has nowhere to go.`,
        msg`Add --out, with a file or a layer’s URL.`,
      );
  } else if (isServiceUrl(out) && /\/FeatureServer\/?$/i.test(withoutToken(out))) {
    targets.services.push(out);
    targets.layerIds.push(...everyLayer);
  } else if (!isServiceUrl(out) && (/[\\/]$/.test(out) || isFolder(out))) {
    const { extension } = FILE_FORMATS[format ?? 'csv'];
    for (const layerId of everyLayer) add(layerId, join(out, (format === 'gpkg' ? 'results' : layerId) + extension));
  } else if (!isServiceUrl(out) && formatOf(out, format) === 'gpkg') {
    for (const layerId of everyLayer) add(layerId, out);
  } else add('positions', out);

  for (const [layerId, { flag }] of Object.entries(LAYER_FLAGS)) {
    const target = flagValue<string>(command, flag);
    if (target) add(layerId as LayerId, target);
  }
  if (Object.keys(layerUrls).length > 0) {
    targets.services.push(layerUrls);
    // A save tells by the positions which earlier features are of the same trip.
    targets.layerIds.push('positions');
  }
  return { ...targets, layerIds: targets.newService ? everyLayer : [...new Set(targets.layerIds)] };
}

/** Each file to be written, with what goes into it. Only a GeoPackage takes more than one layer. */
export function byFile({ files }: Targets): FileTarget[][] {
  const groups: FileTarget[][] = [];
  for (const target of files) {
    const shared = groups.find(([{ path, format }]) => format === 'gpkg' && resolve(path) === resolve(target.path));
    if (!shared) groups.push([target]);
    else if (!shared.some(({ layerId }) => layerId === target.layerId)) shared.push(target);
  }
  return groups;
}

export function targetUrlsOf({ services, newService }: Targets): string[] {
  return [
    ...(newService ? [newService.portalUrl] : []),
    ...services.flatMap((target) => (typeof target === 'string' ? target : Object.values(target))),
  ];
}
