import { OmmgpsError } from '../../engine/errors';
import { countOf, msg } from '../../engine/message';
import type { Job, JobHost, JobResult } from '../../pipeline/job';
import { canReadBlobs } from '../../pipeline/spill/blobs';
import { LayerSpool } from '../../pipeline/spill/layer-spool';
import type { StoredLayer } from '../../pipeline/spill/stored-layer';
import { streamJob } from '../../pipeline/stream-job';
import { weightOf, type LayerId } from '../../reports/layer';
import { LayerCollector } from '../../reports/parts/collector';
import type { LayerPart } from '../../reports/parts/layer-part';
import { MATCH_LESS, PANEL_LIMITS, trackBytesOf } from './limits';

export interface PanelResult extends JobResult {
  /** A large fleet's layers that are too large to hold. They can only be downloaded. */
  storedLayers?: StoredLayer[];
}

/** Holds each layer's parts until there are too many to draw, and from then on stores them. */
class LargeRunLayers {
  private readonly held = new Map<LayerId, { parts: LayerPart[]; weight: number }>();
  private readonly spools = new Map<LayerId, LayerSpool>();

  constructor(private readonly mostWeight: number) {}

  add(part: LayerPart): void {
    const { id, fields } = part.spec;
    const { parts, weight } = this.held.get(id) ?? { parts: [], weight: 0 };
    parts.push(part);
    // The last parts to come are in the layers' proper order.
    this.held.delete(id);
    this.held.set(id, { parts, weight: weight + weightOf(part) });
    const isSummary = !fields.some(({ name }) => name === 'trip_id');
    if (isSummary || weight + weightOf(part) <= this.mostWeight) return;
    const spool = this.spools.get(id) ?? new LayerSpool();
    this.spools.set(id, spool);
    for (const waiting of parts.splice(0)) spool.add(waiting);
  }

  finish(collector: LayerCollector): StoredLayer[] {
    for (const { parts } of this.held.values()) for (const part of parts.splice(0)) collector.add(part);
    return [...this.held.keys()].flatMap((id) => this.spools.get(id)?.toStored() ?? []);
  }

  close(): void {
    for (const spool of this.spools.values()) spool.close();
  }
}

function refuse(rows: number, mostRows: number): never {
  throw new OmmgpsError(
    'too-large',
    msg`The track has ${countOf(rows, 'row')}, and this browser can match ${countOf(mostRows, 'row')}.`,
    MATCH_LESS,
  );
}

export async function matchJob(job: Job, host: JobHost, limits = PANEL_LIMITS): Promise<PanelResult> {
  const collector = new LayerCollector();
  let large = undefined as LargeRunLayers | undefined;
  const mostRows = canReadBlobs() ? limits.rows : limits.heldRows;
  const progress: JobHost['progress'] = (step) => {
    const rows = step.stage === 'matching' ? (step.rows?.total ?? 0) : 0;
    if (rows > mostRows) refuse(rows, mostRows);
    const isLarge = rows > limits.heldRows || (rows > 0 && trackBytesOf(job) > limits.heldBytes);
    if (isLarge && canReadBlobs()) large ??= new LargeRunLayers(limits.drawnRows);
    host.progress?.(step);
  };
  try {
    const outcome = await streamJob(job, (part) => (large ?? collector).add(part), { ...host, progress });
    const storedLayers = large?.finish(collector);
    return { ...outcome, layers: collector.finish(), storedLayers };
  } finally {
    large?.close();
  }
}
