import { OmmgpsError } from '../../engine/errors';
import type { Cell, Properties } from '../../engine/features';
import { countOf, msg } from '../../engine/message';
import { notice, type Notify } from '../../engine/notices';
import type { ReadOptions } from '../read-options';
import type { Rows } from '../table/rows';
import { checkTableSize } from '../table/table';
import type { PollReader, Reader, ReaderInput } from './reader';

/** One vehicle's position, as one poll of a live feed gives it. */
export interface VehicleReport {
  /** Whatever tells the vehicle from the others in every poll. */
  vehicle: string;
  lonDeg: number;
  latDeg: number;
  fields: Properties;
}

export interface Poll {
  reports: VehicleReport[];
  /** Entries of other kinds, such as predictions and alerts. */
  otherCount: number;
}

export interface LiveFeed {
  format: string;
  timeField: string;
  readPoll(source: ReaderInput): Promise<Poll>;
  /** What the feed's standard says about the columns that it turned out to have. */
  defaults(rows: Rows): ReadOptions;
}

/** A file's own name, or the folder or archive that several share. */
function sharedName(first: string, last: string): string {
  let length = 0;
  while (length < first.length && first[length] === last[length]) length++;
  return first === last ? first : first.slice(0, length).replace(/(^|[\\/])[^\\/]*$/, '') || first;
}

/** A feed repeats each vehicle's last report until the next comes, so polls overlap. */
class PollTable implements PollReader {
  private readonly columns = new Map<string, Cell[]>();
  private readonly lonDeg: number[] = [];
  private readonly latDeg: number[] = [];
  /** For each vehicle, the row of each of its times. */
  private readonly rowAt = new Map<string, Map<Cell, number>>();
  /** Equal cells share one string: a day's polls repeat each id thousands of times. */
  private readonly texts = new Map<string, string>();
  private readonly files: string[] = [];
  private repeatCount = 0;

  constructor(private readonly feed: LiveFeed) {}

  async add(source: ReaderInput): Promise<void> {
    const { reports } = await this.feed.readPoll(source);
    this.files.push(source.file.name);
    for (const report of reports) {
      if (this.isRepeat(report)) this.repeatCount++;
      else this.addRow(report);
    }
    checkTableSize(this.lonDeg.length, this.columns.size, source.file.name);
  }

  finish(notify: Notify): Rows {
    const name = sharedName(this.files[0] ?? '', this.files.at(-1) ?? '');
    const rowCount = this.lonDeg.length;
    if (rowCount === 0) {
      const remedy = msg`Save the feed of vehicle positions, not that of predictions or alerts, while vehicles are running.`;
      throw new OmmgpsError('empty-input', msg`The feed holds no vehicle positions.`, remedy, { file: name });
    }
    if (this.repeatCount > 0) {
      const text = msg`Positions left out because they repeat an earlier one: ${this.repeatCount}, in ${countOf(this.files.length, 'poll')}.`;
      notify(notice('info', 'poll-repeats', text, { file: name }));
    }
    const columns = [...this.columns.values()];
    for (const cells of columns) while (cells.length < rowCount) cells.push(null);
    // SIRI's other form of position, a pair in any order and system, is read as a table's would be.
    const isPaired = this.columns.has('Coordinates') && this.lonDeg.every(Number.isNaN);
    const geometry = isPaired
      ? undefined
      : { lonDeg: Float64Array.from(this.lonDeg), latDeg: Float64Array.from(this.latDeg) };
    const names = [...this.columns.keys()];
    const rows: Rows = { name, format: this.feed.format, names, columns, rowCount, hasHeader: true, geometry };
    return { ...rows, decimalMark: 'point', isMetric: true, defaults: this.feed.defaults(rows) };
  }

  private isRepeat({ vehicle, lonDeg, latDeg, fields }: VehicleReport): boolean {
    const time = fields[this.feed.timeField] ?? null;
    const rows = this.rowAt.get(vehicle) ?? new Map<Cell, number>();
    const row = rows.get(time);
    if (row !== undefined && Object.is(this.lonDeg[row], lonDeg) && Object.is(this.latDeg[row], latDeg)) return true;
    this.rowAt.set(vehicle, rows.set(time, this.lonDeg.length));
    return false;
  }

  private addRow({ lonDeg, latDeg, fields }: VehicleReport): void {
    const row = this.lonDeg.push(lonDeg) - 1;
    this.latDeg.push(latDeg);
    for (const name in fields) {
      const cell = fields[name];
      if (cell === null || cell === '') continue;
      let cells = this.columns.get(name);
      if (!cells) this.columns.set(name, (cells = []));
      while (cells.length < row) cells.push(null);
      cells.push(typeof cell === 'string' && name !== this.feed.timeField ? this.shared(cell) : cell);
    }
  }

  private shared(text: string): string {
    const known = this.texts.get(text);
    if (known === undefined) this.texts.set(text, text);
    return known ?? text;
  }
}

/**
 * The fields that tell trips apart, where the trip's own id does not: it is absent, or one vehicle runs it more than
 * once, as on a service that is timetabled by frequency.
 */
export function tripFieldsOf(
  { names, columns, rowCount }: Rows,
  field: Record<'vehicle' | 'trip' | 'route' | 'direction' | 'start', string>,
): string[] | undefined {
  const present = (...fields: string[]): string[] => fields.filter((name) => names.includes(name));
  const [vehicles, trips, starts] = [field.vehicle, field.trip, field.start].map(
    (name) => columns[names.indexOf(name)],
  );
  if (!trips) {
    const fields = present(field.vehicle, field.route, field.direction, field.start);
    return (vehicles ?? starts) && fields.some((name) => name !== field.vehicle) ? fields : undefined;
  }
  // By the clock alone: the same trip on another day is told apart by the gap.
  const startOf = new Map<string, string | undefined>();
  for (let row = 0; starts && row < rowCount; row++) {
    if (starts[row] === null || trips[row] === null) continue;
    const [key, start] = [`${vehicles?.[row]} ${trips[row]}`, /\d+:\d\d/.exec(String(starts[row]))?.[0]];
    if ((startOf.get(key) ?? start) !== start) return present(field.vehicle, field.trip, field.start);
    startOf.set(key, start);
  }
  return undefined;
}

export function liveFeedReader(feed: LiveFeed): Reader {
  return {
    async sample(source) {
      // At night a feed of positions is empty.
      const { reports, otherCount } = await feed.readPoll(source);
      return { role: reports.length === 0 && otherCount > 0 ? 'unknown' : 'track' };
    },
    polls: () => new PollTable(feed),
    async rows(source) {
      const table = new PollTable(feed);
      await table.add(source);
      return table.finish(source.notify);
    },
  };
}
