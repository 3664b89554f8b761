import { courseOf } from '../timetable/course';
import type { Pattern, StopPlace, Timetable } from '../timetable/timetable';
import type { Approach } from '../stops/call';

/** A route in one direction. */
export interface Line {
  routeId: string | null;
  directionId: string | null;
  stops: Map<string, LineStop>;
}

/** A stop's place on a line. A stop that a pattern serves twice has two. */
export interface LineStop {
  line: Line;
  stop: StopPlace;
  lineM: number;
}

/** Gives all the trips of a line the same stops, on one scale. */
export class ServiceLines {
  private readonly lines = new Map<string, Line>();
  private readonly ofPattern = new Map<Pattern, LineStop[]>();

  /** The line's longest pattern sets the scale. */
  stopsOfPattern(pattern: Pattern, timetable: Timetable): LineStop[] {
    if (!this.ofPattern.has(pattern)) {
      const siblings = timetable.patterns
        .filter(({ routeId, directionId }) => routeId === pattern.routeId && directionId === pattern.directionId)
        .sort((a, b) => b.stops.length - a.stops.length || b.trips.length - a.trips.length);
      for (const sibling of siblings) {
        const seen = new Map<string, number>();
        const keys = sibling.stops.map(({ id }) => `${seen.set(id, (seen.get(id) ?? 0) + 1).get(id)} ${id}`);
        this.ofPattern.set(sibling, place(this.lineOf(pattern), sibling.stops, keys, courseOf(sibling).stopM));
      }
    }
    return this.ofPattern.get(pattern) ?? [];
  }

  /** With no timetable, the first trip to come sets the scale. `shiftM` turns its measures into `route_m`. */
  stopsOfCalls(calls: Approach[], shiftM: number): LineStop[] {
    const placed: LineStop[] = [];
    for (let first = 0, end = 1; first < calls.length; first = end++) {
      const line = this.lineOf(calls[first]);
      while (end < calls.length && this.lineOf(calls[end]) === line) end++;
      const own = calls.slice(first, end);
      const [stops, atM] = [own.map(({ stop }) => stop), own.map((call) => call.atM + shiftM)];
      placed.push(
        ...place(
          line,
          stops,
          stops.map(({ id }) => id),
          atM,
        ),
      );
    }
    return placed;
  }

  private lineOf({ routeId, directionId }: Pick<Line, 'routeId' | 'directionId'>): Line {
    const key = `${routeId}\n${directionId}`;
    const line = this.lines.get(key) ?? { routeId, directionId, stops: new Map() };
    this.lines.set(key, line);
    return line;
  }
}

/** A new stop keeps its distance from the last stop that the line already has, or else from the first. */
function place(line: Line, stops: StopPlace[], keys: string[], atM: number[]): LineStop[] {
  const anchor = keys.findIndex((key) => line.stops.has(key));
  let shiftM = anchor < 0 ? 0 : (line.stops.get(keys[anchor])?.lineM ?? NaN) - atM[anchor];
  return stops.map((stop, i) => {
    const placed = line.stops.get(keys[i]) ?? { line, stop, lineM: atM[i] + shiftM };
    line.stops.set(keys[i], placed);
    shiftM = placed.lineM - atM[i];
    return placed;
  });
}

/** By route, direction and place along the line. */
export function compareLines(a: LineStop, b: LineStop): number {
  const [first, second] = [a, b].map(({ line }) => `${line.routeId}\n${line.directionId}`);
  return first === second ? a.lineM - b.lineM : first < second ? -1 : 1;
}
