import { boundsOf, type Bounds } from '../../engine/geodesy/bounds';
import { DAY_MS } from '../../engine/geodesy/time';
import type { Period, ServiceHours } from '../../formats/evidence/inquiry';
import { findZone } from '../../formats/time/zones';
import type { ScheduledTrip, Timetable } from '../../reports/timetable/timetable';

const [SLOT_S, SLOTS_A_DAY] = [900, 96];
/** Vehicles report before they set out, and run late. */
const MARGIN_S = 1800;

export function boundsOfStops({ patterns }: Timetable): Bounds | undefined {
  const stops = patterns.flatMap((pattern) => pattern.stops);
  return boundsOf(
    stops.map(({ lonDeg }) => lonDeg),
    stops.map(({ latDeg }) => latDeg),
  );
}

export function periodsOfService({ calendars }: Timetable): Period[] {
  return [...calendars.values()].flatMap(({ firstDay, lastDay, exceptions }) =>
    [[firstDay, lastDay], ...[...exceptions].filter(([, runs]) => runs).map(([day]) => [day, day])]
      .filter(([first, last]) => first <= last)
      .map(([first, last]) => ({ startMs: first * DAY_MS, endMs: (last + 1) * DAY_MS })),
  );
}

/** The quarters of an hour of the day in which a trip is out. */
function slotsOf({ departureS, frequencies }: ScheduledTrip): number[] {
  const times = departureS.filter((timeS) => !Number.isNaN(timeS));
  const [firstS, lastS] = [times[0], times[times.length - 1]];
  const spans = frequencies.map(({ startS, endS }) => [startS, endS + lastS - firstS]);
  return (spans.length > 0 ? spans : [[firstS, lastS]]).flatMap(([startS, endS]) => {
    const first = Math.floor((startS - MARGIN_S) / SLOT_S) + SLOTS_A_DAY;
    const length = Math.min(SLOTS_A_DAY, (endS - startS + 2 * MARGIN_S) / SLOT_S + 2);
    return Array.from({ length }, (_, i) => (first + i) % SLOTS_A_DAY);
  });
}

export async function hoursOfService({ zoneName, trips }: Timetable): Promise<ServiceHours | undefined> {
  const offsetMs = zoneName ? (await findZone(zoneName))?.offsetMs : undefined;
  if (!zoneName || !offsetMs) return undefined;
  const ofAny = new Set<number>();
  for (const trip of trips.values()) for (const slot of slotsOf(trip)) ofAny.add(slot);
  return {
    zone: zoneName,
    isInService(timeMs, tripId) {
      const [slot, trip] = [Math.floor((timeMs + offsetMs(timeMs)) / 1000 / SLOT_S) % SLOTS_A_DAY, trips.get(tripId)];
      return trip ? slotsOf(trip).includes(slot) : ofAny.has(slot);
    },
  };
}
