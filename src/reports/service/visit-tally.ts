import type { ReportSettings } from '../../engine/settings/reports';
import { Histogram } from '../sums/histogram';
import { Mean } from '../sums/mean';
import type { DueCall } from './headways';
import { counts, delayOf, has, isTimepoint, punctualityOf, type Visit } from './trip-record';

/** Shares of the scheduled headway (TransitMatters' figures). */
const [BUNCHED, REGULAR_FROM, REGULAR_TO] = [0.5, 0.75, 1.25];

/** The mean wait of passengers who come at random: Σh² / 2Σh. */
class Wait {
  private sumS = 0;
  private squaresS2 = 0;

  add(headwayS: number): void {
    this.sumS += headwayS;
    this.squaresS2 += headwayS ** 2;
  }

  get valueS(): number {
    return this.squaresS2 / (2 * this.sumS);
  }
}

/** Running sums over the calls at some stops, seen and scheduled. */
export class VisitTally {
  visits = 0;
  leftOut = 0;
  scheduled = 0;
  skipped = 0;
  /** Undefined with no timetable. */
  timepoint?: boolean;
  readonly punctuality = { early: 0, on_time: 0, late: 0 };
  readonly delayS = new Histogram(0.1);
  readonly dwellS = new Mean();
  readonly headwayS = new Mean();
  /** Over the visits that have both headways. */
  readonly scheduledHeadwayS = new Mean();
  bunched = 0;
  regular = 0;
  private ofRuns = 0;
  private readonly wait = new Wait();
  private readonly scheduledWait = new Wait();

  /** Scheduled calls that were seen. Where only a headway is promised, more can come than were due. */
  get observed(): number {
    return Math.min(this.ofRuns, this.scheduled);
  }

  get excessWaitS(): number {
    return this.wait.valueS - this.scheduledWait.valueS;
  }

  addDue({ outcome, timepoint }: DueCall): void {
    this.scheduled++;
    if (outcome === 'skipped') this.skipped++;
    this.timepoint ||= timepoint;
  }

  addVisit(visit: Visit, settings: ReportSettings): void {
    if (has(visit, 'doubtful')) this.leftOut++;
    if (!counts(visit)) return;
    this.visits++;
    if (visit.trip.run) this.ofRuns++;
    if (visit.trip.scheduled) this.timepoint ||= isTimepoint(visit);
    const punctuality = punctualityOf(visit, settings);
    if (punctuality) this.punctuality[punctuality]++;
    this.delayS.add(delayOf(visit));
    if (visit.trip.showsHalts && !has(visit, 'first') && !has(visit, 'last'))
      this.dwellS.add((visit.departureMs - visit.arrivalMs) / 1000);

    const { headwayS, scheduledHeadwayS } = visit;
    this.headwayS.add(headwayS);
    const share = headwayS / scheduledHeadwayS;
    if (Number.isNaN(share)) return;
    this.scheduledHeadwayS.add(scheduledHeadwayS);
    this.wait.add(headwayS);
    this.scheduledWait.add(scheduledHeadwayS);
    if (share <= BUNCHED) this.bunched++;
    if (share >= REGULAR_FROM && share <= REGULAR_TO) this.regular++;
  }
}
