import type { Cell, LineSet, PointSet } from '../engine/features';
import { countOf, joined, msg } from '../engine/message';
import { notice, type Notify } from '../engine/notices';
import type { Traversal } from '../engine/positions';
import { resolveSettings, type Settings } from '../engine/settings/table';
import { DateSpan, type Division } from './sums/breakdown';
import { Periods, UTC, type LocalZone } from './local-time';
import type { MatchedTrip } from './matched-trip';
import { atTheEnd, tripByTrip, type Report } from './report';
import { CoverageReport } from './roads/coverage';
import { Road, RoadLayer } from './roads/road-layer';
import { DeviationsReport } from './deviations/deviations';
import { haltsLayer } from './service/halts';
import { Ledger } from './service/ledger';
import { ServiceLines } from './service/lines';
import { Observation, type ServiceContext } from './service/observation';
import { summariseService, type ServiceSummary } from './service/service-summary';
import { stopPerformanceLayer } from './service/stop-performance';
import { stopTimesParts } from './service/stop-times';
import { tidesTables, type TidesTable } from './service/tides';
import { tripValues } from './service/trip-values';
import { segmentSpeedsReport } from './speeds/segment-speeds';
import { LayerStops } from './stops/layer-stops';
import { courseFeature } from './timetable/course';
import type { Schedule } from './timetable/schedule';
import type { Pattern } from './timetable/timetable';

export interface ServiceInputs {
  settings?: Partial<Settings>;
  /** Of periods and service dates. UTC unless given. */
  zone?: LocalZone;
  stops?: PointSet;
  /** Any of the run's timetables: each trip brings its own. */
  schedule?: Schedule;
  route?: LineSet;
  roads?: LineSet;
  /** TIDES tables will be asked for. */
  tides?: boolean;
  notify?: Notify;
}

const NAMED_STOPS = 5;

/** The reports on stops, speeds, halts and coverage. They share what is worked out of each trip. */
export class ServiceReports {
  private readonly settings: Settings;
  private readonly notify: Notify;
  private readonly context: ServiceContext;
  private readonly division: Division;
  private readonly ledger: Ledger;
  private readonly roadLayers = new Map<LineSet, RoadLayer>();
  private readonly courses = new Map<Pattern, Road>();
  private coverageReport?: CoverageReport;
  private latest?: { trip: MatchedTrip; observation: Observation };
  private readonly seen = { calls: 0, lines: 0 };

  constructor(private readonly inputs: ServiceInputs) {
    const { zone = UTC, stops, notify = () => undefined } = inputs;
    const settings = (this.settings = resolveSettings(inputs.settings));
    this.notify = notify;
    const [periods, lines] = [new Periods(settings.periods, zone), new ServiceLines()];
    const layerStops = stops && new LayerStops(stops, settings.stopSide, notify);
    this.context = { periods, lines, layerStops, earlyS: settings.earlyS };
    this.division = { periods, byDate: settings.byDate, dates: new DateSpan() };
    this.ledger = new Ledger(lines);
  }

  get hasStops(): boolean {
    return Boolean(this.inputs.stops ?? this.inputs.schedule);
  }

  /** Takes in each trip, before any of the reports does. */
  add(trip: MatchedTrip): void {
    const observation = this.observe(trip);
    this.division.dates.add(observation.day);
    if (!this.hasStops) return;
    this.ledger.add(observation);
    this.seen.calls += observation.calls.length;
    this.seen.lines += trip.result.lines.length;
    this.reportMisses(observation);
  }

  /** Says what is to be said of the run as a whole. */
  finish(): void {
    const { stops } = this.inputs;
    this.context.layerStops?.finish();
    if (!stops || this.seen.calls > 0) return;
    const text =
      this.seen.lines > 0
        ? msg`No trip served any of the stops. Check that they are those of these routes, and their coordinate system.`
        : msg`Stop times need a route or roads, and a method other than raw.`;
    this.notify(notice('warning', 'no-stops-served', text, { file: stops.name }));
  }

  summary(): ServiceSummary {
    const streets = this.inputs.roads && this.coverageReport?.totals;
    return { ...summariseService(this.ledger, this.context.periods, this.settings), ...(streets && { streets }) };
  }

  tides(): TidesTable[] {
    return tidesTables(this.ledger);
  }

  readonly tripValues = (trip: MatchedTrip): Record<string, Cell> =>
    tripValues(this.observe(trip), this.context.periods, this.hasStops);

  stopTimes(): Report {
    return atTheEnd(() => stopTimesParts(this.ledger, this.context.periods, this.settings));
  }

  stopPerformance(): Report {
    return atTheEnd(() => [stopPerformanceLayer(this.ledger, this.division, this.settings)]);
  }

  segmentSpeeds(): Report {
    return segmentSpeedsReport(this.observe, this.division, this.layerOf(this.inputs.roads ?? this.inputs.route));
  }

  halts(): Report {
    return tripByTrip((trips) => haltsLayer(trips.map(this.observe), this.context.periods, this.settings));
  }

  coverage(roadFields: string[]): Report | undefined {
    const layer = this.layerOf(this.inputs.roads ?? this.inputs.route);
    return (this.coverageReport = layer && new CoverageReport(layer, this.division.dates, roadFields));
  }

  deviations(): Report {
    return new DeviationsReport(this.observe, (...given) => this.ownLines(...given), this.division.dates);
  }

  private readonly observe = (trip: MatchedTrip): Observation => {
    if (this.latest?.trip !== trip)
      this.latest = { trip, observation: new Observation(trip.result, trip.trip.service ?? {}, this.context) };
    return this.latest.observation;
  };

  private layerOf(lines: LineSet | undefined): RoadLayer | undefined {
    if (!lines) return undefined;
    const { roads, route } = this.inputs;
    const layer =
      this.roadLayers.get(lines) ?? new RoadLayer(lines, lines === (roads ?? route) ? this.settings.roadIdField : '');
    this.roadLayers.set(lines, layer);
    return layer;
  }

  /** A trip's own line is the job's route, or else its pattern's shape, or else the roads. */
  private ownLines({ service: { pattern } }: Observation, { roadId, properties }: Traversal): Road[] {
    const { route, roads } = this.inputs;
    if (route || !pattern) return this.layerOf(route ?? roads)?.withId(roadId) ?? [];
    if (properties.shape_id !== pattern.properties.shape_id) return [];
    const course = this.courses.get(pattern) ?? new Road(roadId, courseFeature(pattern));
    this.courses.set(pattern, course);
    return [course];
  }

  private reportMisses({ misses, calls, result }: Observation): void {
    if (misses.length === 0 || calls.length === 0) return;
    const ids = misses.map(({ stop }) => stop.id);
    const named = joined([...ids.slice(0, NAMED_STOPS), ids.length > NAMED_STOPS && '…'], ', ');
    const [count, place] = [countOf(ids.length, 'listed stop'), { tripId: result.tripId }];
    if (misses.some(({ skipped }) => skipped))
      this.notify(notice('warning', 'stops-not-reached', msg`It did not reach ${count}: ${named}.`, place));
    else this.notify(notice('info', 'stops-not-seen', msg`It has no positions at ${count}: ${named}.`, place));
  }
}
