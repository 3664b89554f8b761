import { writeLayer } from '../../formats/write/write-layer';
import type { LayerFile } from '../../pipeline/spill/layer-file';
import type { Layer, LayerId } from '../../reports/layer';
import { LayerCollector } from '../../reports/parts/collector';
import type { LayerPart } from '../../reports/parts/layer-part';
import type { OutputFile } from './staged-files';
import { targetUrlsOf, type FileTarget, type Targets } from './targets';

/** Takes a run's parts, and gives its files and the whole layers that are to be saved to services. */
export class LayerOutputs {
  private readonly collector = new LayerCollector();
  private readonly onDisk = new Map<FileTarget, LayerFile>();
  private readonly rowCounts = new Map<LayerId, number>();
  private readonly keepsLayers: boolean;

  /** @param createFile is given for a run whose files are to wait on disk, and not in memory. */
  constructor(
    private readonly targets: Targets,
    createFile?: (format: FileTarget['format']) => LayerFile,
  ) {
    this.keepsLayers = !createFile || targetUrlsOf(targets).length > 0;
    if (createFile && !this.keepsLayers)
      for (const file of targets.files) this.onDisk.set(file, createFile(file.format));
  }

  readonly add = (part: LayerPart): void => {
    const { id } = part.spec;
    this.rowCounts.set(id, (this.rowCounts.get(id) ?? 0) + part.rowCount);
    if (this.keepsLayers) this.collector.add(part);
    for (const [{ layerId }, file] of this.onDisk) if (layerId === id) file.add(part);
  };

  finish(): { layers: Partial<Record<LayerId, Layer>>; files: (OutputFile & { rowCount: number })[] } {
    const layers = this.collector.finish();
    const files = this.targets.files.flatMap((target) => {
      const { layerId, path, format } = target;
      const [layer, rowCount] = [layers[layerId], this.rowCounts.get(layerId)];
      const chunks = layer ? writeLayer(layer, format) : this.onDisk.get(target)?.chunks();
      return chunks && rowCount !== undefined ? { path, chunks, rowCount } : [];
    });
    return { layers, files };
  }

  close(): void {
    for (const file of this.onDisk.values()) file.close();
  }
}
