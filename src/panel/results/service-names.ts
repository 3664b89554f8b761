import type { JobResult } from '../../pipeline/job';
import type { Text } from '../text/text';
import { allRows, numbersOf, textsOf } from './cells';

/** Routes, directions and periods as a passenger or a planner would name them. */
export interface ServiceNames {
  route(routeId: string): string;
  /** By its last stop, where that is known. */
  direction(routeId: string, directionId: string): string;
  /** Both together. */
  line(routeId: string, directionId: string): string;
  period(name: string): string;
}

function lastStopsOf({ layers: { stop_performance: stops } }: JobResult): Map<string, string> {
  if (!stops) return new Map();
  const [routeAt, directionAt] = [textsOf(stops, 'route_id'), textsOf(stops, 'direction_id')];
  const [nameAt, alongAt] = [textsOf(stops, 'stop_name'), numbersOf(stops, 'line_m')];
  const named = allRows(stops).filter((row) => nameAt(row) && Number.isFinite(alongAt(row)));
  named.sort((a, b) => alongAt(a) - alongAt(b));
  return new Map(named.map((row) => [`${routeAt(row)}\n${directionAt(row)}`, nameAt(row)]));
}

export function serviceNamesOf(result: JobResult, { t, lookUp }: Text): ServiceNames {
  const lastStops = lastStopsOf(result);
  const routeNames = new Map(Object.entries(result.service?.routeNames ?? {}));
  const route = (routeId: string): string => routeId && t('routeNamed', { name: routeNames.get(routeId) || routeId });
  function direction(routeId: string, directionId: string): string {
    const stop = lastStops.get(`${routeId}\n${directionId}`);
    return stop ? t('towards', { stop }) : directionId && t('directionNamed', { id: directionId });
  }
  return {
    route,
    direction,
    line: (routeId, directionId) => [route(routeId), direction(routeId, directionId)].filter(Boolean).join(' · '),
    period: (name) => lookUp(`period_${name}`, name),
  };
}
