import type { LonLatDeg } from '../../engine/features';

export interface StopPlace {
  id: string;
  name: string | null;
  lonDeg: number;
  latDeg: number;
}

/** What the trips of one route and direction share when they have the same stops and shape. */
export interface Pattern {
  id: string;
  routeId: string;
  directionId: string | null;
  stops: StopPlace[];
  shapeId?: string;
  shape?: LonLatDeg;
  /** The attributes of its line. */
  properties: Record<string, string | null>;
  trips: ScheduledTrip[];
}

/** A row of frequencies.txt. */
export interface Frequency {
  startS: number;
  endS: number;
  headwayS: number;
  exactTimes: boolean;
}

/** Its arrays line up with its pattern's stops. Times count from the start of the service day, and may be NaN. */
export interface ScheduledTrip {
  id: string;
  pattern: Pattern;
  serviceId: string;
  blockId?: string;
  stopSequence: Int32Array;
  arrivalS: Float32Array;
  departureS: Float32Array;
  timepoint: Uint8Array;
  frequencies: Frequency[];
}

/** The days on which a service runs. A day is a date, counted from 1970-01-01. */
export interface Calendar {
  firstDay: number;
  lastDay: number;
  /** From Monday. */
  weekdays: boolean[];
  exceptions: Map<number, boolean>;
}

export interface Timetable {
  name: string;
  /** Absent when the feed has no agency.txt. */
  zoneName?: string;
  patterns: Pattern[];
  trips: Map<string, ScheduledTrip>;
  /** By service id. Empty when the feed has no calendar: every trip then runs daily. */
  calendars: Map<string, Calendar>;
}

/** One departure of a scheduled trip, on one service day. */
export interface Departure {
  trip: ScheduledTrip;
  day: number;
  /** The moment from which the trip's times count. */
  originMs: number;
  /** Present when the timetable promises this headway and no times. */
  headwayS?: number;
}

export function runKey({ trip, originMs }: Departure): string {
  return `${originMs} ${trip.id}`;
}
