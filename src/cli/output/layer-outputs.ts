import { writeGeoPackage } from '../../formats/write/geopackage/geopackage';
import { asOrdered } from '../../formats/write/ordered-layer';
import { writeLayer } from '../../formats/write/write-layer';
import type { createLayerFile, LayerFile } from '../../pipeline/spill/layer-file';
import { LayerSpool } from '../../pipeline/spill/layer-spool';
import type { Layer, LayerId } from '../../reports/layer';
import { LayerCollector } from '../../reports/parts/collector';
import type { LayerPart } from '../../reports/parts/layer-part';
import { Draft, hearSignals } from './draft';
import { isPipeOrDevice, type OutputFile } from './staged-files';
import { byFile, targetUrlsOf, type FileTarget, type Targets } from './targets';

/** Takes a run's parts, and gives its files and the whole layers that are to be saved to services. */
export class LayerOutputs {
  private readonly collector = new LayerCollector();
  private readonly onDisk = new Map<FileTarget, LayerFile | LayerSpool>();
  private readonly drafts = new Map<string, Draft>();
  private readonly rowCounts = new Map<LayerId, number>();
  private readonly keepsLayers: boolean;

  /** @param createFile is given for a run whose files are to wait on disk, and not in memory. */
  constructor(
    private readonly targets: Targets,
    createFile?: typeof createLayerFile,
  ) {
    this.keepsLayers = !createFile || targetUrlsOf(targets).length > 0;
    if (!createFile || this.keepsLayers) return;
    for (const file of byFile(targets).flat()) {
      const { path, format } = file;
      if (!isPipeOrDevice(path)) this.drafts.set(path, new Draft(path));
      this.onDisk.set(file, format === 'gpkg' ? new LayerSpool() : createFile(format, this.drafts.get(path)));
    }
  }

  readonly add = (part: LayerPart): Promise<void> | undefined => {
    const { id } = part.spec;
    this.rowCounts.set(id, (this.rowCounts.get(id) ?? 0) + part.rowCount);
    if (this.keepsLayers) this.collector.add(part);
    for (const [{ layerId }, file] of this.onDisk) if (layerId === id) file.add(part);
    return hearSignals();
  };

  finish(): {
    layers: Partial<Record<LayerId, Layer>>;
    files: (OutputFile & { rowCount: number; layerCount?: number })[];
  } {
    const layers = this.collector.finish();
    const files = byFile(this.targets).flatMap((asked) => {
      const made = asked.filter(({ layerId }) => this.rowCounts.has(layerId));
      const rowCount = made.reduce((sum, { layerId }) => sum + (this.rowCounts.get(layerId) ?? 0), 0);
      const chunks = made.length > 0 ? this.chunksOf(made, layers) : undefined;
      const [{ path }] = asked;
      return chunks ? { path, chunks, draft: this.drafts.get(path), rowCount, layerCount: made.length } : [];
    });
    return { layers, files };
  }

  close(): void {
    for (const file of this.onDisk.values()) file.close();
    for (const draft of this.drafts.values()) draft.discard();
  }

  private chunksOf(targets: FileTarget[], layers: Partial<Record<LayerId, Layer>>): OutputFile['chunks'] | undefined {
    const [{ layerId, format }] = targets;
    if (format !== 'gpkg') {
      const [layer, file] = [layers[layerId], this.onDisk.get(targets[0])];
      return layer ? writeLayer(layer, format) : file instanceof LayerSpool ? undefined : file?.chunks();
    }
    const ordered = targets.flatMap((target) => {
      const [layer, spool] = [layers[target.layerId], this.onDisk.get(target)];
      return layer ? asOrdered(layer) : spool instanceof LayerSpool ? spool.layer : [];
    });
    return writeGeoPackage(ordered);
  }
}
