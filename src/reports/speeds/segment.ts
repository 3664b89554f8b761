import type { Cell } from '../../engine/features';
import { nearestIndex } from '../../engine/search-sorted';
import { Breakdown, type Division } from '../sums/breakdown';
import { Histogram } from '../sums/histogram';
import type { LayerBuilder } from '../layer-builder';
import { Mean } from '../sums/mean';
import type { Observation } from '../service/observation';

/** A longer line is cut into equal segments (Cal-ITP cuts at this length too). */
const LONGEST_SEGMENT_M = 1000;

export function segmentCount(lengthM: number): number {
  return Math.max(1, Math.ceil(lengthM / LONGEST_SEGMENT_M));
}

/** One trip's drive over a segment. */
export interface SegmentPass {
  lengthM: number;
  startMs: number;
  /** When it reached the stop at the segment's end, and when it left. The same where there is none. */
  arrivalMs: number;
  endMs: number;
  scheduledS: number;
  doubtful: boolean;
}

class SpeedTally {
  leftOut = 0;
  readonly speedMps = new Histogram(0.005);
  readonly means = {
    length_m: new Mean(),
    run_time_s: new Mean(),
    moving_s: new Mean(),
    dwell_s: new Mean(),
    halted_s: new Mean(),
    scheduled_run_time_s: new Mean(),
  };
}

/** A trip's part in the speeds: what of it is the same for all its passes. */
export type Drive = Pick<Observation, 'day' | 'showsHalts' | 'motion'>;

function haltedS({ motion: { halts } }: Drive, fromMs: number, toMs: number): number {
  if (halts.length === 0) return 0;
  let sumMs = 0;
  for (let i = nearestIndex(halts, fromMs, ({ endMs }) => endMs); halts[i]?.startMs < toMs; i++)
    sumMs += Math.max(0, Math.min(toMs, halts[i].endMs) - Math.max(fromMs, halts[i].startMs));
  return sumMs / 1000;
}

export class Segment {
  private readonly tallies: Breakdown<SpeedTally>;

  /** `paths` run in the direction of travel. */
  constructor(
    private readonly values: Record<string, Cell>,
    private readonly paths: Float64Array[],
    private readonly division: Division,
  ) {
    this.tallies = new Breakdown(division, () => new SpeedTally());
  }

  add({ lengthM, startMs, arrivalMs, endMs, scheduledS, doubtful }: SegmentPass, drive: Drive): void {
    const runS = (endMs - startMs) / 1000;
    if (!(runS > 0 && lengthM > 0)) return;
    const [dwellS, standingS] = drive.showsHalts
      ? [(endMs - arrivalMs) / 1000, haltedS(drive, startMs, arrivalMs)]
      : [NaN, NaN];
    for (const tally of this.tallies.at(drive.day, this.division.periods.at(startMs))) {
      if (doubtful) {
        tally.leftOut++;
        continue;
      }
      const { means } = tally;
      tally.speedMps.add(lengthM / runS);
      means.length_m.add(lengthM);
      means.run_time_s.add(runS);
      means.moving_s.add(runS - dwellS - standingS);
      if (this.values.to_stop_id) means.dwell_s.add(dwellS);
      means.halted_s.add(standingS);
      means.scheduled_run_time_s.add(scheduledS);
    }
  }

  addRowsTo(builder: LayerBuilder): void {
    for (const [{ speedMps, means, leftOut }, when] of this.tallies.rows()) {
      const [slowMps, medianMps, fastMps] = [20, 50, 80].map((percent) => speedMps.percentile(percent));
      const values = {
        ...this.values,
        ...when,
        ...Object.fromEntries(Object.entries(means).map(([name, mean]) => [name, mean.value])),
        trips: speedMps.count,
        p20_speed_mps: slowMps,
        p50_speed_mps: medianMps,
        p80_speed_mps: fastMps,
        speed_variation: speedMps.count > 1 && slowMps > 0 ? fastMps / slowMps : null,
        left_out: leftOut,
      };
      builder.addLine(values, this.paths);
    }
  }
}
