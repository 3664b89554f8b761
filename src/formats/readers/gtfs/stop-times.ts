import { OmmgpsError } from '../../../engine/errors';
import { msg } from '../../../engine/message';
import type { ScheduledTrip, StopPlace } from '../../../reports/timetable/timetable';
import type { Table } from '../../table/table';
import { parseServiceTime } from './calendars';
import { numbersOf, textsOf } from './feed-table';

export type TripCalls = Pick<ScheduledTrip, 'stopSequence' | 'arrivalS' | 'departureS' | 'timepoint'> & {
  stops: StopPlace[];
};

const FIELD = { sequence: 0, stop: 1, arrivalS: 2, departureS: 3, timepoint: 4 };
const FIELD_COUNT = 5;
const DAY_S = 86_400;

function timesOf(table: Table, name: string): (row: number) => number {
  const textOf = textsOf(table, name);
  const known = new Map([['', NaN]]);
  return (row) => {
    const text = textOf(row);
    const timeS = known.get(text) ?? parseServiceTime(text);
    if (text && Number.isNaN(timeS)) {
      const remedy = msg`Write it as HH:MM:SS. A spreadsheet may have changed it: give the feed as it was published.`;
      throw new OmmgpsError('bad-value', msg`"${text}" is not a time of day.`, remedy, { file: table.name });
    }
    known.set(text, timeS);
    return timeS;
  };
}

/** Gathers stop_times.txt by trip, whatever the order of its rows. */
export class StopTimeRows {
  /** Rows whose stop is not in stops.txt, or has no position there. */
  unplacedCount = 0;
  private readonly valuesOfTrip = new Map<string, number[]>();
  private readonly indexOfStop: Map<string, number>;

  constructor(private readonly stops: StopPlace[]) {
    this.indexOfStop = new Map(stops.map(({ id }, index) => [id, index]));
  }

  add(table: Table): void {
    const [tripId, stopId] = [textsOf(table, 'trip_id', 'required'), textsOf(table, 'stop_id', 'required')];
    const [arrival, departure] = [timesOf(table, 'arrival_time'), timesOf(table, 'departure_time')];
    const [sequence, timepoint] = [numbersOf(table, 'stop_sequence'), textsOf(table, 'timepoint')];
    for (let row = 0; row < table.rowCount; row++) {
      const stop = this.indexOfStop.get(stopId(row));
      if (stop === undefined) {
        this.unplacedCount++;
        continue;
      }
      if (!Number.isFinite(sequence[row])) {
        const [problem, place] = [
          msg`A stop_sequence is not a number.`,
          { file: table.name, line: table.lines?.[row] },
        ];
        throw new OmmgpsError('bad-value', problem, msg`Number each trip’s stops in their order.`, place);
      }
      let values = this.valuesOfTrip.get(tripId(row));
      if (!values) this.valuesOfTrip.set(tripId(row), (values = []));
      const given = [arrival(row), departure(row)].filter((timeS) => !Number.isNaN(timeS));
      const isExact = given.length > 0 && (timepoint(row) === '' || Number(timepoint(row)) === 1);
      values.push(sequence[row], stop, given[0] ?? NaN, given.at(-1) ?? NaN, Number(isExact));
    }
  }

  /** A trip's calls in order. They can be taken once. */
  take(tripId: string): TripCalls {
    const values = this.valuesOfTrip.get(tripId) ?? [];
    this.valuesOfTrip.delete(tripId);
    const starts = Array.from({ length: values.length / FIELD_COUNT }, (_, i) => i * FIELD_COUNT)
      .sort((a, b) => values[a + FIELD.sequence] - values[b + FIELD.sequence])
      .filter((at, i, all) => i === 0 || values[at + FIELD.sequence] !== values[all[i - 1] + FIELD.sequence]);
    const column = (field: number): number[] => starts.map((at) => values[at + field]);
    const [arrivalS, departureS] = [column(FIELD.arrivalS), column(FIELD.departureS)];
    // Some feeds start again from 00:00 where they should go on past 24:00.
    let latestS = 0;
    for (let i = 0; i < starts.length; i++) {
      for (const times of [arrivalS, departureS]) {
        if (times[i] < latestS - DAY_S / 2) times[i] += DAY_S;
        if (times[i] > latestS) latestS = times[i];
      }
    }
    return {
      stops: column(FIELD.stop).map((index) => this.stops[index]),
      stopSequence: Int32Array.from(column(FIELD.sequence)),
      arrivalS: Float32Array.from(arrivalS),
      departureS: Float32Array.from(departureS),
      timepoint: Uint8Array.from(column(FIELD.timepoint)),
    };
  }
}
