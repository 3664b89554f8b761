import { groupBy } from '../../../engine/group-by';
import type { JobResult } from '../../../pipeline/job';
import type { Layer } from '../../../reports/layer';
import { allRows, numbersOf, sumOf, textsOf } from '../cells';
import { passes, type Filter } from '../filter';

const COUNTS = [
  'observed_visits',
  'scheduled_visits',
  'early',
  'on_time',
  'late',
  'headways',
  'bunched',
  'left_out',
] as const;
export type ServiceCounts = Record<(typeof COUNTS)[number], number>;

export function serviceCountsOf({ service }: JobResult, filter: Filter = {}): ServiceCounts {
  const totals = service?.totals.filter((total) => passes(filter, total)) ?? [];
  return Object.fromEntries(COUNTS.map((name) => [name, sumOf(totals, (total) => total[name])])) as ServiceCounts;
}

export interface MissedStreet {
  name: string;
  /** Its features that were never driven. One with only doubtful passes is not among them. */
  rows: number[];
  missedM: number;
  lengthM: number;
}

/** Features of one name are one street. The longest missed stretch comes first. */
export function missedStreetsOf(coverage: Layer): MissedStreet[] {
  const [nameAt, idAt] = [textsOf(coverage, 'road_name'), textsOf(coverage, 'road_id')];
  const [lengthAt, passesAt, leftOutAt] = ['length_m', 'passes', 'left_out'].map((name) => numbersOf(coverage, name));
  const streets = [...groupBy(allRows(coverage), (row) => nameAt(row) || idAt(row))].map(([name, all]) => {
    const rows = all.filter((row) => passesAt(row) === 0 && leftOutAt(row) === 0);
    return { name, rows, missedM: sumOf(rows, lengthAt), lengthM: sumOf(all, lengthAt) };
  });
  return streets.filter(({ rows }) => rows.length > 0).sort((a, b) => b.missedM - a.missedM);
}

/** One or two trips would top any list by chance. */
const LEAST_TRIPS_RANKED = 3;

/** Lowest first, among the rows that rest on enough trips if any do. */
export function lowestRows(
  rows: number[],
  valueAt: (row: number) => number,
  tripsAt: (row: number) => number,
): number[] {
  const known = rows.filter((row) => !Number.isNaN(valueAt(row)));
  const sound = known.filter((row) => tripsAt(row) >= LEAST_TRIPS_RANKED);
  return (sound.length > 0 ? sound : known).sort((a, b) => valueAt(a) - valueAt(b) || tripsAt(b) - tripsAt(a));
}

export type Lead = 'stops' | 'streets' | 'positions';

/** One trip over a whole city's streets is no street service. */
const LEAST_SHARE_SERVED = 0.25;

/** What a result can best tell. Beacons and raw signals are brought to study the positioning itself. */
export function leadOf(result: JobResult, hasRawSignals: boolean): Lead {
  const { summary, service } = result;
  if (hasRawSignals || summary.scoredAgainst) return 'positions';
  if (serviceCountsOf(result).scheduled_visits > 0) return 'stops';
  if (!service?.streets) return 'positions';
  const { drivenM, lengthM } = service.streets;
  return summary.trips.length > 1 || drivenM >= LEAST_SHARE_SERVED * lengthM ? 'streets' : 'positions';
}
