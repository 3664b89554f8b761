import type { StopPlace } from '../timetable/timetable';

/** A terminal's stands and bays lie within this distance of its stop (TheTransitClock's figure). */
export const TERMINAL_M = 180;

/** What happened in a longer gap between positions is not known. */
export const LONGEST_GAP_S = 300;

/** Where the way that was driven serves a stop. */
export interface Approach {
  stop: StopPlace;
  /** Its place in the pattern, or -1 without a timetable. */
  index: number;
  routeId: string | null;
  directionId: string | null;
  /** Along the way. It lies beyond an end when the positions fall a little short of a terminal. */
  atM: number;
  leftM: number;
  terminal?: 'first' | 'last';
  /** The vehicle came only as far as the terminal's surroundings. */
  fellShort?: boolean;
  /** Leaving before this would be early. */
  earliestMs?: number;
}

export interface Call extends Approach {
  arrivalMs: number;
  departureMs: number;
  /** The longest step between the positions that the times rest on. */
  gapS: number;
  /** The trip's position that the call rests on. */
  row: number;
  arrivalEstimated: boolean;
  departureEstimated: boolean;
  /** The time that is judged lies beyond the positions, or in a long gap between them. */
  isUnseen: boolean;
}

/** A listed stop without a call. It was `skipped` if the vehicle was seen to go on without it. */
export interface Miss {
  stop: StopPlace;
  index: number;
  skipped: boolean;
  /** Without a timetable: the stop of the call before. */
  after?: StopPlace;
}
