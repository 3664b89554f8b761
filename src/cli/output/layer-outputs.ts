import { asOrdered } from '../../formats/write/ordered-layer';
import { writeLayer } from '../../formats/write/write-layer';
import type { Layer, LayerId } from '../../reports/layer';
import { LayerCollector } from '../../reports/parts/collector';
import type { LayerPart } from '../../reports/parts/layer-part';
import { hearSignals } from './draft';
import type { SpilledOutputs } from './spilled-outputs';
import type { OutputFile } from './staged-files';
import { byFile, targetUrlsOf, type FileTarget, type Targets } from './targets';

type Layers = Partial<Record<LayerId, Layer>>;
type CountedFile = OutputFile & { rowCount: number; layerCount?: number };

/** Takes a run's parts, and gives its files and the whole layers that are to be saved to services. */
class LayerOutputs {
  private readonly collector = new LayerCollector();
  private readonly rowCounts = new Map<LayerId, number>();

  constructor(
    private readonly targets: Targets,
    private readonly spilled?: SpilledOutputs,
  ) {}

  readonly add = (part: LayerPart): Promise<void> | undefined => {
    const { id } = part.spec;
    this.rowCounts.set(id, (this.rowCounts.get(id) ?? 0) + part.rowCount);
    (this.spilled ?? this.collector).add(part);
    return hearSignals();
  };

  async finish(): Promise<{ layers: Layers; files: CountedFile[] }> {
    const layers = this.collector.finish();
    const files: CountedFile[] = [];
    for (const asked of byFile(this.targets)) {
      const made = asked.filter(({ layerId }) => this.rowCounts.has(layerId));
      const rowCount = made.reduce((sum, { layerId }) => sum + (this.rowCounts.get(layerId) ?? 0), 0);
      const content = made.length > 0 ? await this.contentOf(made, layers) : undefined;
      if (content) files.push({ ...content, path: made[0].path, rowCount, layerCount: made.length });
    }
    return { layers, files };
  }

  close(): void {
    this.spilled?.close();
  }

  private async contentOf(targets: FileTarget[], layers: Layers): Promise<Omit<OutputFile, 'path'> | undefined> {
    const [{ layerId, format }] = targets;
    if (format !== 'gpkg') {
      const layer = layers[layerId];
      return layer ? { chunks: writeLayer(layer, format) } : this.spilled?.contentOf(targets[0]);
    }
    const ordered = targets.flatMap((target) => {
      const layer = layers[target.layerId];
      return layer ? asOrdered(layer) : (this.spilled?.layerOf(target) ?? []);
    });
    const { writeGeoPackage } = await import('../../formats/write/geopackage/geopackage');
    return { chunks: writeGeoPackage(ordered) };
  }
}

/** A save to a service needs whole layers, however large the run. */
export async function openOutputs(targets: Targets, isLarge: boolean): Promise<LayerOutputs> {
  if (!isLarge || targetUrlsOf(targets).length > 0) return new LayerOutputs(targets);
  const { SpilledOutputs } = await import('./spilled-outputs');
  return new LayerOutputs(targets, new SpilledOutputs(byFile(targets).flat()));
}
