import type { Detection, LineSet, PointSet } from '../../engine/features';
import { gpsToUtcMs, spanText } from '../../engine/geodesy/time';
import type { Navigation } from '../../engine/gnss/navigation';
import { systemOf, SYSTEMS } from '../../engine/gnss/systems';
import { countOf, msg, type Message } from '../../engine/message';
import { terrainHeightM, type Terrain } from '../../engine/terrain/terrain';
import type { Timetable } from '../../reports/timetable/timetable';
import type { Trace } from './area';
import { spanOf } from '../../engine/trip-span';

interface Description {
  text: Message;
  fields?: string[];
}

export function describeTimes(timeMs: Float64Array): Message {
  const span = spanOf(timeMs);
  return span ? spanText(span.startMs, span.endMs) : msg`no times`;
}

export function describeLayer({ features }: LineSet | PointSet, counted: (count: number) => Message): Description {
  const fields = new Set<string>();
  for (const { properties } of features) for (const name in properties) fields.add(name);
  return { text: counted(features.length), fields: [...fields] };
}

export function describeTimetable({ patterns, trips }: Timetable): Description {
  const routes = new Set(patterns.map(({ routeId }) => routeId));
  return { text: msg`${countOf(trips.size, 'trip')} on ${countOf(routes.size, 'route')}` };
}

export function describeDetections(detections: Detection[], counted: (count: number) => Message): Description {
  const timeMs = Float64Array.from(detections, (detection) => detection.timeMs).sort();
  return { text: msg`${counted(detections.length)}, ${describeTimes(timeMs)}` };
}

export function describeNavigation({ ephemerides }: Navigation): Description {
  const satellites = [...new Set(ephemerides.map(({ satellite }) => satellite))];
  const systems = [...new Set(satellites.map((satellite) => SYSTEMS[systemOf(satellite)].name))].join(', ');
  const timeMs = Float64Array.from(ephemerides, ({ orbitTimeS }) => gpsToUtcMs(orbitTimeS)).sort();
  return { text: msg`${countOf(satellites.length, 'satellite')} (${systems}), ${describeTimes(timeMs)}` };
}

export function describeTerrain(terrain: Terrain, traces: Trace[]): Description {
  let [lowM, highM, holes] = [Infinity, -Infinity, 0];
  for (const { lonDeg, latDeg } of traces) {
    for (let row = 0; row < lonDeg.length; row++) {
      if (Number.isNaN(lonDeg[row])) continue;
      const heightM = terrainHeightM(terrain, lonDeg[row], latDeg[row]);
      if (Number.isNaN(heightM)) holes++;
      else [lowM, highM] = [Math.min(lowM, heightM), Math.max(highM, heightM)];
    }
  }
  if (lowM > highM) return { text: msg`no heights under the trips` };
  return {
    text: msg`${Math.round(lowM)} to ${Math.round(highM)} m under the trips${holes > 0 ? msg`, with holes` : ''}`,
  };
}
