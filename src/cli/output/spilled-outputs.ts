import type { OrderedLayer } from '../../formats/write/ordered-layer';
import { createLayerFile, type LayerFile } from '../../pipeline/spill/layer-file';
import { LayerSpool } from '../../pipeline/spill/layer-spool';
import type { LayerPart } from '../../reports/parts/layer-part';
import { Draft } from './draft';
import { isPipeOrDevice, type OutputFile } from './staged-files';
import type { FileTarget } from './targets';

/** The files of a large run, which wait on disk and not in memory. */
export class SpilledOutputs {
  private readonly files = new Map<FileTarget, { file: LayerFile; draft?: Draft }>();
  /** For the layers of GeoPackages. */
  private readonly spools = new Map<FileTarget, LayerSpool>();

  constructor(targets: FileTarget[]) {
    for (const target of targets) {
      const { path, format } = target;
      const draft = format === 'gpkg' || isPipeOrDevice(path) ? undefined : new Draft(path);
      if (format === 'gpkg') this.spools.set(target, new LayerSpool());
      else this.files.set(target, { file: createLayerFile(format, draft), draft });
    }
  }

  add(part: LayerPart): void {
    for (const [{ layerId }, { file }] of this.files) if (layerId === part.spec.id) file.add(part);
    for (const [{ layerId }, spool] of this.spools) if (layerId === part.spec.id) spool.add(part);
  }

  contentOf(target: FileTarget): Omit<OutputFile, 'path'> | undefined {
    const found = this.files.get(target);
    return found && { chunks: found.file.chunks(), draft: found.draft };
  }

  layerOf(target: FileTarget): OrderedLayer | undefined {
    return this.spools.get(target)?.layer;
  }

  close(): void {
    for (const spool of this.spools.values()) spool.close();
    for (const { file, draft } of this.files.values()) {
      file.close();
      draft?.discard();
    }
  }
}
