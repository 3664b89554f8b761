import type { ReportSettings } from '../../engine/settings/reports';
import { dateText, type Periods } from '../local-time';
import type { StreetTotals } from '../roads/coverage';
import type { Ledger } from './ledger';
import type { Line } from './lines';
import { periodOf } from './stop-times';
import { VisitTally } from './visit-tally';

/** Counts for one route, direction, date and period, so that any choice of those is a sum. */
export interface ServiceTotal {
  route_id: string | null;
  direction_id: string | null;
  service_date: string | null;
  /** Null outside every period. */
  period: string | null;
  visits: number;
  /** 0 with no timetable. */
  scheduled_visits: number;
  /** The scheduled visits that were seen. */
  observed_visits: number;
  early: number;
  on_time: number;
  late: number;
  /** Those that have a scheduled headway too. */
  headways: number;
  bunched: number;
  /** Calls of low confidence, which are in none of the other counts. */
  left_out: number;
}

export interface ServiceSummary {
  /** The time zone of periods and service dates: an IANA name, or an offset. */
  zone: string;
  periods: string[];
  /** By route_id, the name that passengers know. */
  routeNames: Record<string, string>;
  totals: ServiceTotal[];
  /** Present with a road layer and its coverage. */
  streets?: StreetTotals;
}

function routeNamesOf({ routes }: Ledger): Record<string, string> {
  return Object.fromEntries(
    [...routes].map(([id, { timetable }]) => {
      const names = timetable.patterns.find(({ routeId }) => routeId === id)?.properties;
      return [id, names?.route_short_name ?? names?.route_long_name ?? id];
    }),
  );
}

export function summariseService(ledger: Ledger, periods: Periods, settings: ReportSettings): ServiceSummary {
  const totals: ServiceTotal[] = [];
  for (const { day, trips, due } of ledger.days()) {
    const lines = new Map<Line, Map<string | null, VisitTally>>();
    const tallyOf = (line: Line, period: string | null): VisitTally => {
      const tallies = lines.get(line) ?? new Map<string | null, VisitTally>();
      const tally = tallies.get(period) ?? new VisitTally();
      lines.set(line, tallies.set(period, tally));
      return tally;
    };
    for (const call of due) tallyOf(call.lineStop.line, periods.at(call.dueMs)).addDue(call);
    for (const visit of trips.flatMap(({ visits }) => visits))
      tallyOf(visit.lineStop.line, periodOf(visit, periods)).addVisit(visit, settings);
    for (const [{ routeId, directionId }, tallies] of lines) {
      for (const [period, tally] of tallies) {
        totals.push({
          ...{ route_id: routeId, direction_id: directionId, service_date: dateText(day), period },
          ...{ visits: tally.visits, scheduled_visits: tally.scheduled, observed_visits: tally.observed },
          ...{ ...tally.punctuality, headways: tally.scheduledHeadwayS.count, bunched: tally.bunched },
          left_out: tally.leftOut,
        });
      }
    }
  }
  return { zone: periods.zone.name, periods: periods.names, routeNames: routeNamesOf(ledger), totals };
}
