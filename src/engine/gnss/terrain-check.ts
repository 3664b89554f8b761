import { toEcef, toGeodetic, type Geodetic } from '../geodesy/ellipsoid';
import { msg } from '../message';
import { notice, type Notify } from '../notices';
import { quantile } from '../quantile';
import { leastSquares, spareRanges, type HeightAid } from './least-squares';
import type { Signal } from './signals';

const FIXES_PER_SAMPLE = 20;
const MIN_SAMPLES = 3;
/** Reflections are always late, and in a deep canyon they lift GPS heights by 100 m and more. They seldom lower them. */
const MAX_GPS_ABOVE_M = 250;
const MAX_GPS_BELOW_M = 80;

/** Compares the terrain with unaided GPS heights. Terrain in the wrong unit would otherwise drag every fix sideways unseen. */
export class TerrainCheck {
  private readonly gpsAboveM: number[] = [];
  private fixes = 0;

  constructor(private readonly aid: HeightAid) {}

  sample(signals: Signal[], fix: Geodetic): void {
    if (this.fixes++ % FIXES_PER_SAMPLE !== 0 || spareRanges(signals) < 1) return;
    const unaided = leastSquares(signals, toEcef(fix.lonDeg, fix.latDeg, fix.heightM));
    if (!unaided) return;
    const aboveM = toGeodetic(unaided.xM, unaided.yM, unaided.zM).heightM - this.aid.heightM(fix.lonDeg, fix.latDeg);
    if (!Number.isNaN(aboveM)) this.gpsAboveM.push(aboveM);
  }

  report(notify: Notify): void {
    const aboveM = quantile(this.gpsAboveM, 0.5);
    if (this.gpsAboveM.length < MIN_SAMPLES || (aboveM < MAX_GPS_ABOVE_M && aboveM > -MAX_GPS_BELOW_M)) return;
    const gapM = Math.round(Math.abs(aboveM));
    const gap = aboveM > 0 ? msg`${gapM} m below` : msg`${gapM} m above`;
    const message = msg`The terrain lies about ${gap} the heights that GPS alone gives. Check its unit (feet or metres), or leave it out.`;
    notify(notice('warning', 'terrain-mismatch', message));
  }
}
